#include "r_and_pandas.h"

#include "base/memory.h"
#include "ids.h"
#include "number.h"

#include <ctype.h>

bool counts_rows(const Table *table, size_t column)
{
    const Column *facts = &table->columns[column];
    if (table->rows == 0 || facts->words > 0 || facts->blanks > 0 || facts->forms != ANY_MARK)
        return false;
    const double first = table_number(table, 0, column);
    bool counts = first == 0 || first == 1;
    for (size_t row = 1; row < table->rows && counts; row++)
        counts = table_number(table, row, column) == first + (double)row;
    return counts;
}

// Both leave the name out, and make one up when they read that. R's is X, which may be an axis.
static bool is_index(const Table *table, size_t column)
{
    const Header *header = &table->header;
    Text name = text_of(header->names[column]);
    if (text_equal(name, text_of("X")))
        return !has_role(header, "y") && counts_rows(table, column);
    const bool is_made_up = text_take_prefix(&name, "Unnamed: ") || text_take_prefix(&name, "...");
    return (is_made_up ? is_digit(*name.bytes)
                       : name.length == 0 || text_equal(name, text_of("index"))) &&
           holds_distinct_integers(table, column);
}

size_t count_index_columns(const Table *table)
{
    size_t count = 0;
    while (count + 1 < table->header.width && is_index(table, count))
        count++;
    return count;
}

Text original_integer(Text text, Scratch *scratch)
{
    const char *c = text.bytes;
    uint64_t number = 0;
    Text whole = text;
    if (text_take_suffix(&whole, ".0") && whole_number_parse(whole, &number))
        return whole;
    if (text.length != 5 || c[1] != 'e' || c[2] != '+' || !is_digit(*c) ||
        !whole_number_parse(text_after(text, 3), &number) || number > 15)
        return text;
    *scratch->bytes = *c;
    memset(scratch->bytes + 1, '0', number);
    return (Text){scratch->bytes, number + 1};
}

static Text as_r_has_it(Text name, Buffer *heading)
{
    heading->length = 0;
    if (name.length == 0 || (*name.bytes < 0x80 && !isalpha(*name.bytes) && *name.bytes != '.'))
        buffer_add_char(heading, 'X');
    for (const char *c = name.bytes; c < name.bytes + name.length; c++)
        buffer_add_char(heading, *c >= 0x80 || isalnum(*c) || *c == '_' ? *c : '.');
    return buffer_text(heading);
}

bool restore_headings(Header *header, const Dictionary *names)
{
    if (names->count > header->width)
        return false;
    Dictionary headings = {0};
    Buffer changed = {0};
    size_t *column_of = NEW(size_t, header->width), *name_of = NEW(size_t, header->width),
           restored = 0;
    for (size_t c = 0; c < header->width; c++) {
        column_of[dictionary_add(&headings, text_of(header->names[c]))] = c;
        name_of[c] = NONE;
    }
    bool has_all = true;
    for (size_t n = 0; n < names->count && has_all; n++) {
        const Text name = dictionary_text(names, n);
        if (dictionary_find(&headings, name) != NONE)
            continue;
        const size_t found = dictionary_find(&headings, as_r_has_it(name, &changed));
        has_all = found != NONE && name_of[column_of[found]] == NONE;
        if (has_all)
            name_of[column_of[found]] = n;
    }
    for (size_t c = 0; c < header->width && has_all; c++)
        if (name_of[c] != NONE) {
            Buffer name = {0};
            buffer_add(&name, dictionary_text(names, name_of[c]));
            buffer_string(&name);
            free(header->names[c]);
            header->names[c] = name.bytes;
            restored++;
        }
    dictionary_free(&headings);
    buffer_free(&changed);
    free(column_of);
    free(name_of);
    return restored > 0;
}
