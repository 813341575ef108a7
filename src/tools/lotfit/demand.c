#include "demand.h"

#include "base/memory.h"
#include "base/message.h"
#include "driver/size_order.h"
#include "models/lots/space.h"
#include "table/ids.h"
#include "table/numeric.h"
#include "widen.h"

#include <math.h>

double read_amount(Misses *misses, size_t row, size_t column)
{
    const Table *table = misses->table;
    const double amount = needed_number(misses, row, column);
    if (amount < 0 || amount > LARGEST_DEMAND)
        refuse_cell(table, row, column, amount < 0 ? "is negative" : "is over the limit of 1e7");
    return amount;
}

static bool is_sum_name(Text name)
{
    bool is_sum = false;
    for (Text word; text_next_item(&name, ' ', &word);)
        is_sum = is_sum || is_total_name(word) || text_is_among(word, "sum");
    return is_sum;
}

// Among sizes such as M and 38, a name such as "price" is more likely a mistake.
static void doubt_sizes(const Header *header, const size_t *columns, size_t count)
{
    size_t *odd = NEW(size_t, count), odd_count = 0;
    for (size_t s = 0; s < count; s++) {
        const char *name = header->names[columns[s]];
        if (!is_size_name(text_of(name)) && !strpbrk(name, "0123456789"))
            odd[odd_count++] = columns[s];
    }
    Buffer list = {0};
    if (odd_count == 0)
        inform("the sizes are %s", list_columns(header, columns, count, &list));
    else
        warn("%s: the sizes include %s; if that is wrong, choose with --columns", header->file,
             list_columns(header, odd, odd_count, &list));
    buffer_free(&list);
    free(odd);
}

static size_t *size_columns(Table *table, size_t *count)
{
    Header *header = &table->header;
    if (has_role(header, "branch") && !has_role(header, "id")) {
        table->id_column = required_column(header, "branch");
        table->knows_ids = true;
    }
    id_column(table);
    for (size_t c = 0; c < header->width; c++) {
        if (header->taken[c])
            continue;
        header->taken[c] = table_is_numeric(table, c) && is_sum_name(text_of(header->names[c]));
        if (header->taken[c])
            warn("%s: column \"%s\" is a total, and is no size", header->file, header->names[c]);
        // Such as one that is mostly "n/a" or dashes, which must not pass for a remark.
        else if (table->columns[c].words > table->columns[c].nulls && !table_is_numeric(table, c) &&
                 is_size_name(text_of(header->names[c])))
            free(table_numbers(table, c));
    }
    size_t *columns = numeric_columns(table, "size", count);
    doubt_sizes(header, columns, *count);
    return columns;
}

// A problem has the sizes for which any of its rows has a number.
static bool *find_present_sizes(const Table *table, const size_t *part_of, size_t parts,
                                const Demand *demand)
{
    bool *is_present = NEW(bool, parts * demand->sizes);
    for (size_t row = 0; row < table->rows; row++)
        for (size_t s = 0; s < demand->sizes; s++)
            is_present[part_of[row] * demand->sizes + s] |=
                !isnan(table_try_number(table, row, demand->columns[s], &(const char *){NULL}));
    return is_present;
}

static void read_amounts(Table *table, const size_t *part_of, size_t parts, Demand *demand)
{
    bool *is_present = find_present_sizes(table, part_of, parts, demand);
    Misses misses = {.table = table};
    demand->amounts = NEW(double, table->rows * demand->sizes);
    for (size_t row = 0; row < table->rows; row++) {
        size_t present = 0;
        for (size_t s = 0; s < demand->sizes; s++) {
            const size_t column = demand->columns[s];
            const bool is_blank = table_is_blank(table, row, column);
            if (is_blank && is_present[part_of[row] * demand->sizes + s])
                miss_cell(&misses, row, column,
                          "is not a number; write 0 for no demand, or part the products with --by");
            demand->amounts[row * demand->sizes + s] =
                is_blank ? NAN : read_amount(&misses, row, column);
            present += !is_blank;
        }
        if (present == 0)
            miss_cell(&misses, row, *demand->columns,
                      "is not a number, and the row has no demand in any size");
        if (present > MOST_SIZES)
            die("%s: %zu sizes are over the limit of %d", table->header.file, present, MOST_SIZES);
    }
    refuse_misses(&misses);
    for (size_t s = 0; s < demand->sizes; s++)
        table_mark_read(table, demand->columns[s]);
    free(is_present);
}

Demand read_demand(Table *table, const char *columns, const char *by)
{
    Demand demand = {0};
    const Header *header = &table->header;
    if (has_role(header, "size") && has_role(header, "sold") && has_role(header, "product") &&
        !has_role(header, "demand"))
        die("%s: these are sales; lotdemand turns them into demand", header->file);
    if (is_long(header))
        demand.columns = widen(table, by, &demand.sizes);
    else if (!columns)
        demand.columns = size_columns(table, &demand.sizes);
    if (columns) {
        free(demand.columns);
        demand.columns = named_columns(&table->header, columns, "--columns", &demand.sizes);
    }
    size_t by_count = 0;
    size_t *by_columns = by ? named_columns(&table->header, by, "--by", &by_count) : NULL;
    size_t parts = 0, *part_of = number_by_keys(table, by_columns, by_count, &parts);
    read_amounts(table, part_of, parts, &demand);
    warn_of_repeated_ids(table, by);
    free(by_columns);
    free(part_of);
    return demand;
}

void demand_free(Demand *demand)
{
    free(demand->columns);
    free(demand->amounts);
}
