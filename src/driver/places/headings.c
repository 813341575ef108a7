#include "headings.h"

#include "base/memory.h"

#include <ctype.h>

// Longer ones are sentences.
enum { LONGEST_HEADING = 64 };

static bool is_letter(char c)
{
    return isalpha(c) || c >= 0x80;
}

// In BillingLatitude, OriginOID, XCoord and id2.
static bool starts_word(const char *c)
{
    return is_digit(*c) != is_digit(c[-1]) || (isupper(*c) && (islower(c[-1]) || islower(c[1])));
}

static char *words_of(const char *name)
{
    Buffer words = {0};
    buffer_add_char(&words, '_');
    for (const char *c = name;
         *c && words.length < LONGEST_HEADING && (c == name || !strchr("([", *c)); c++) {
        const bool is_part = is_letter(*c) || is_digit(*c);
        if (words.bytes[words.length - 1] != '_' && (!is_part || starts_word(c)))
            buffer_add_char(&words, '_');
        if (is_part)
            buffer_add_char(&words, (char)tolower(*c));
    }
    buffer_string(&words);
    return words.bytes;
}

static Text spelling_of(const char *words, Buffer *spelling)
{
    spelling->length = 0;
    for (const char *c = words; *c; c++)
        if (*c != '_')
            buffer_add_char(spelling, *c);
    return buffer_text(spelling);
}

Headings headings_of(const Header *header)
{
    Headings headings = {.words = NEW(char *, header->width),
                         .column_of = NEW(size_t, header->width),
                         .count = header->width};
    Buffer spelling = {0};
    for (size_t c = header->width; c-- > 0;) {
        headings.words[c] = words_of(header->names[c]);
        headings.column_of[dictionary_add(&headings.spellings,
                                          spelling_of(headings.words[c], &spelling))] = c;
    }
    buffer_free(&spelling);
    return headings;
}

void headings_free(Headings *headings)
{
    free_names(headings->words, headings->count);
    dictionary_free(&headings->spellings);
    free(headings->column_of);
}

bool has_word(const Headings *headings, size_t column, const char *list)
{
    for (Text rest = text_of(headings->words[column] + 1), word; text_next_item(&rest, '_', &word);)
        if (word.length > 0 && text_is_among(word, list))
            return true;
    return false;
}

static size_t column_with(const Headings *headings, Text before, const char *words, Text after)
{
    Buffer spelling = {0};
    size_t found = NONE;
    for (Text rest = text_of(words), word; found == NONE && text_next_item(&rest, ',', &word);) {
        spelling.length = 0;
        buffer_add(&spelling, before);
        buffer_add(&spelling, word);
        buffer_add(&spelling, after);
        found = dictionary_find(&headings->spellings, buffer_text(&spelling));
    }
    buffer_free(&spelling);
    return found == NONE ? NONE : headings->column_of[found];
}

// A word may stand anywhere in the spelling, since INTPTLAT shows no break.
size_t twin_of(const Headings *headings, size_t column, const Twins *twins)
{
    Buffer buffer = {0};
    const Text spelling = spelling_of(headings->words[column], &buffer);
    size_t twin = NONE;
    for (Text rest = text_of(twins->first), word;
         twin == NONE && text_next_item(&rest, ',', &word);)
        for (size_t at = 0; twin == NONE && at + word.length <= spelling.length; at++) {
            if (!text_equal(word, (Text){spelling.bytes + at, word.length}))
                continue;
            const Text before = {spelling.bytes, at},
                       after = text_after(spelling, at + word.length);
            if (!twins->rests ||
                (text_is_among(before, twins->rests) && text_is_among(after, twins->rests)))
                twin = column_with(headings, before, twins->second, after);
        }
    buffer_free(&buffer);
    return twin;
}
