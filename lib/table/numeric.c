#include "numeric.h"

#include "base/memory.h"
#include "base/message.h"
#include "ids.h"
#include "number.h"
#include "r_and_pandas.h"

#include <ctype.h>

enum { FEW_COLUMNS = 8 };

// These give way to a column of the input, and then have the prefix new_.
static bool is_later_column(const Header *header, size_t column, const char *names)
{
    Text name = text_of(column < header->width ? header->names[column] : "");
    while (text_take_prefix(&name, "new_"))
        ;
    return text_is_among(name, names);
}

bool is_solver_column(const Header *header, size_t column)
{
    Text name = text_of(header->names[column]);
    text_take_prefix(&name, "old_");
    // By itself, "short" is a size of trousers.
    return text_is_among(name, "cost,new_price,offset,center,center_x,center_y,center_lat,"
                               "center_lon,distance,lot,multiplier,pieces,deviation") ||
           text_is_among(text_of(header->names[column]), "old_short,old_surplus") ||
           is_later_column(header, column, "surplus,start_group,group_name,reason") ||
           (is_later_column(header, column, "short") &&
            is_later_column(header, column + 1, "surplus"));
}

// In an earlier plan, the solver's columns start at `group`, or at the `k` before it.
size_t first_plan_column(const Header *header)
{
    size_t column = header->width;
    while (column > 0 && is_solver_column(header, column - 1))
        column--;
    if (column == 0 || column == header->width || strcmp(header->names[column - 1], "group") != 0)
        return header->width;
    return column > 1 && strcmp(header->names[column - 2], "k") == 0 ? column - 2 : column - 1;
}

static bool is_of_older_plan(const Header *header, size_t column)
{
    Text name = text_of(header->names[column]);
    if (text_take_prefix(&name, "old_"))
        return text_is_among(name, "k,group") || is_solver_column(header, column);
    return is_later_column(header, column, "short,surplus,start_group,group_name") &&
           is_solver_column(header, column);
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
    for (size_t c = count_index_columns(table); c-- > 0;)
        if (strcmp(header->names[c], "X") == 0)
            warn("%s: column \"X\" counts the rows, and is no %s; choose with --columns",
                 header->file, noun);
    *count = 0;
    for (size_t c = 0; c < end; c++) {
        if (header->taken[c] || (has_older_plan && is_of_older_plan(header, c)))
            continue;
        header->taken[c] = table_is_numeric(table, c);
        if (header->taken[c] && !*header->names[c])
            warn("%s: column %zu has no name, but counts; if the first line is a title, remove it",
                 header->file, c + 1);
        if (header->taken[c])
            columns[(*count)++] = c;
        else if (table->columns[c].percentages > 0)
            warn("%s: column \"%s\" has percentages, and is no %s; choose with --columns",
                 header->file, header->names[c], noun);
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

    doubt_header(header, id, columns, *count);
    return columns;
}

// Such as OBJECTID, fid, store_id and Zip Code.
static bool is_named_as_code(const char *name)
{
    size_t start = strlen(name);
    while (start > 0 && isalpha(name[start - 1]))
        start--;
    Text whole = text_of(name);
    return text_is_among(
               text_of(name + start),
               "id,objectid,fid,oid,gid,uid,index,key,no,nr,zip,zipcode,postcode,code,geoid,fips,")
               ? name[start] || text_is_among(whole, "OID_,FID_")
               : text_take_suffix(&whole, "ID") || text_take_suffix(&whole, "Id");
}

size_t unused_number_column(const Table *table)
{
    size_t found = NONE, count = 0;
    for (size_t c = table->header.width; c-- > 0;)
        if (!table->header.taken[c] && table_is_numeric(table, c) &&
            !is_named_as_code(table->header.names[c]) &&
            !text_is_among(
                text_of(table->header.names[c]),
                "x,y,lat,lon,latitude,longitude,group,center,distance,new_price,offset,off_road")) {
            found = c;
            count++;
        }
    return count <= FEW_COLUMNS ? found : NONE;
}

void suggest_column(const Header *header, const char *role, const char *effect, size_t likely)
{
    if (likely != NONE && !has_role(header, role) && !assigned_name(header, role))
        warn("%s: there is no column \"%s\"%s; if \"%s\" is meant, name it with -c %s%s=NAME",
             header->file, role, effect, header->names[likely], header->side, role);
}
