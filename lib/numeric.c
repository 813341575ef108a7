#include "numeric.h"

#include "ids.h"
#include "memory.h"
#include "message.h"

// In an earlier plan, the solver's columns start at `group`, or at the `k` before it, and are all
// among SOLVER_COLUMNS.
static size_t first_plan_column(const Header *header)
{
    size_t column = header->width;
    while (column > 0 && text_is_among(text_of(header->names[column - 1]), SOLVER_COLUMNS))
        column--;
    if (column == 0 || column == header->width || strcmp(header->names[column - 1], "group") != 0)
        return header->width;
    return column > 1 && strcmp(header->names[column - 2], "k") == 0 ? column - 2 : column - 1;
}

static void doubt_header(const Header *header, size_t id, const size_t *columns, size_t count)
{
    if (id != NONE && text_is_among(text_of(header->names[id]), "id,name,branch,store"))
        return;
    size_t fractions = 0, numbers = 0;
    for (size_t c = 0; c < count; c++) {
        const NumberForm form = number_form(text_of(header->names[columns[c]]));
        numbers += form != NOT_A_NUMBER;
        fractions += form != NOT_A_NUMBER && form != ANY_MARK;
    }
    if (numbers > 0 && numbers == count && !header->options->format.no_header &&
        (fractions > 0 || count <= 3))
        warn("%s: the header looks like a row of data; if it is, give --no-header", header->file);
}

size_t *numeric_columns(Table *table, const char *noun, size_t *count)
{
    Header *header = &table->header;
    size_t *columns = NEW(size_t, header->width);
    const size_t id = id_column(table);
    const size_t end = first_plan_column(header);
    const bool has_older_plan =
        end < header->width && find_column(header, text_of("old_group")) != NONE;
    *count = 0;
    for (size_t c = 0; c < end; c++) {
        Text name = text_of(header->names[c]);
        if (header->taken[c] ||
            (has_older_plan && text_take_prefix(&name, "old_") &&
             (text_is_among(name, "k,group") || text_is_among(name, SOLVER_COLUMNS))))
            continue;
        header->taken[c] = table_is_numeric(table, c);
        if (header->taken[c])
            columns[(*count)++] = c;
        else if (table->columns[c].forms)
            warn("%s: column \"%s\" has %s, and is no %s; choose with --columns", header->file,
                 header->names[c],
                 table->columns[c].has_codes ? "codes with leading zeros"
                                             : "more text than numbers",
                 noun);
    }
    Buffer list = {0};
    if (*count == 0 && table->rows > 0)
        die("%s: there are no %ss; choose with --columns among %s", header->file, noun,
            list_columns(header, NULL, 0, &list));
    inform("the %ss are %s", noun, list_columns(header, columns, *count, &list));
    buffer_free(&list);
    doubt_header(header, id, columns, *count);
    return columns;
}
