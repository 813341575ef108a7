#include "words.h"

#include "arena.h"
#include "figures.h"

#include <ctype.h>

enum { LONGEST_NAME = 160, LONGEST_SENTENCE = 400 };

// The length of the control code, mark of direction or non-character that starts the text, or 0.
static size_t unprintable_length(Text text)
{
    const char *c = text.bytes;
    if (*c < ' ' || *c == '\x7f')
        return 1;
    if (text.length >= 2 && *c == 0xc2 && c[1] < 0xa0)
        return 2;
    if (text.length < 3 || (*c & 0xf0) != 0xe0)
        return 0;
    const int code = (c[0] & 0xf) << 12 | (c[1] & 0x3f) << 6 | (c[2] & 0x3f);
    return (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069) ||
                   code >= 0xfffe
               ? 3
               : 0;
}

static bool starts_character(char byte)
{
    return (byte & 0xc0) != 0x80;
}

static const char *printable(Text text, size_t most_characters)
{
    Buffer name = {0};
    size_t characters = 0;
    for (text = text_trim(text); text.length > 0;) {
        characters += starts_character(*text.bytes);
        if (characters > most_characters) {
            buffer_add(&name, text_of("…"));
            break;
        }
        const size_t unprintable = unprintable_length(text);
        const bool is_space = *text.bytes == '\t' || *text.bytes == '\n';
        buffer_add(&name, unprintable ? text_of(is_space ? " " : "\ufffd") : (Text){text.bytes, 1});
        text = text_after(text, MAX(unprintable, 1));
    }
    // After Hebrew or Arabic, a mark keeps what follows from running right to left too.
    for (size_t b = 0; b < name.length; b++)
        if (name.bytes[b] >= 0xd6 && name.bytes[b] <= 0xdb) {
            buffer_add(&name, text_of("\u200e"));
            break;
        }
    return kept_string(&name);
}

const char *name_of(Text text)
{
    return printable(text, LONGEST_NAME);
}

const char *sentence_of(Text text)
{
    return printable(text, LONGEST_SENTENCE);
}

const char *cell_name(const Table *table, size_t row, size_t column)
{
    Scratch scratch;
    return name_of(table_text(table, row, column, &scratch));
}

const char *column_name(const Table *table, size_t column)
{
    return name_of(text_of(table->header.names[column]));
}

const char *label_of(const Table *table, size_t row, const size_t *columns, size_t count)
{
    Buffer label = {0};
    for (size_t c = 0; c < count; c++)
        buffer_printf(&label, "%s%s: %s", c ? ", " : "", column_name(table, columns[c]),
                      cell_name(table, row, columns[c]));
    return kept_string(&label);
}

size_t character_count(const char *text)
{
    size_t count = 0;
    while (*text)
        count += starts_character(*text++);
    return count;
}

const char *shortened(const char *text, size_t characters)
{
    if (character_count(text) <= characters)
        return text;
    int length = 0;
    for (size_t seen = starts_character(*text); seen < characters;
         seen += starts_character(text[length]))
        length++;
    return phrase("%.*s…", length, text);
}

const char *counted(size_t count, const char *noun)
{
    Text stem = text_of(noun);
    const char *ending = count == 1                     ? ""
                         : text_take_suffix(&stem, "y") ? "ies"
                         : noun[stem.length - 1] == 'h' ? "es"
                                                        : "s";
    return phrase("%s %.*s%s", amount((double)count), SHOWN(stem), ending);
}

const char *capitalized(const char *noun)
{
    return *noun ? phrase("%c%s", toupper(*noun), noun + 1) : noun;
}

const char *enumerated(const char *const *names, size_t count, size_t bytes)
{
    Buffer list = {0};
    size_t n = 0;
    for (; n < count && (list.length < bytes || n + 1 == count); n++)
        buffer_printf(&list, "%s%s", n == 0 ? "" : n + 1 == count ? " and " : ", ", names[n]);
    if (n < count)
        buffer_printf(&list, " and %s more", amount((double)(count - n)));
    return kept_string(&list);
}

const char *span(const char *low, const char *high)
{
    return strcmp(low, high) == 0 ? low : phrase("%s to %s", low, high);
}
