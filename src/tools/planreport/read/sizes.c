#include "sizes.h"

#include "base/message.h"
#include "cells.h"
#include "driver/size_order.h"
#include "tools/planreport/arena.h"

bool read_lot(const Plan *plan, size_t row, double *pieces)
{
    Scratch scratch;
    Text rest = table_text(plan->table, row, trait_column(plan), &scratch), item;
    for (size_t s = 0; s < plan->size_count; s++) {
        uint64_t count = 0;
        pieces[s] = NAN;
        if (table_is_blank(plan->table, row, plan->size_columns[s]))
            continue;
        if (!text_next_item(&rest, '-', &item) || !whole_number_parse(item, &count))
            return false;
        pieces[s] = (double)count;
    }
    return !rest.bytes;
}

// The misses must come to `short` and `surplus`, or in a plan without those to the deviation. With
// a power of 0, any norm will do for that: each lies between the largest miss and their sum.
static bool sizes_fit(const Plan *plan, double power)
{
    const Table *table = plan->table;
    const size_t multipliers = column_named(table, "multiplier"),
                 shortages = later_column_named(table, "short"),
                 surpluses = later_column_named(table, "surplus");
    const bool has_misses = shortages != NONE && surpluses != NONE;
    power = has_misses ? 1 : power;
    double *pieces = KEPT(double, plan->size_count);
    for (size_t row = 0; multipliers != NONE && row < table->rows; row++) {
        if (table_is_blank(table, row, plan->group_column))
            continue;
        if (!read_lot(plan, row, pieces))
            return false;
        double largest = 0, sum = 0;
        for (size_t s = 0; s < plan->size_count; s++) {
            const double miss = fabs(table_optional_number(table, row, plan->size_columns[s]) -
                                     table_number(table, row, multipliers) * pieces[s]);
            largest = fmax(largest, miss);
            sum += isnan(miss) ? 0 : pow(miss, fmax(power, 1));
        }
        const double high = isinf(power) ? largest : pow(sum, 1 / fmax(power, 1)),
                     low = power > 0 ? high : largest,
                     written = has_misses ? table_optional_number(table, row, shortages) +
                                                table_optional_number(table, row, surpluses)
                                          : plan->costs[row];
        if (written < 0.99 * low - 1e-6 || written > 1.01 * high + 1e-6)
            return false;
    }
    return multipliers != NONE;
}

static bool try_names_of_groups(Plan *plan)
{
    const size_t first = column_named(plan->groups, "lot"),
                 end = column_named(plan->groups, "lots");
    plan->size_count = 0;
    for (size_t c = first + 1; end != NONE && first < end && c < end; c++) {
        const size_t column = column_named(plan->table, plan->groups->header.names[c]);
        if (column != NONE && plan->size_count < plan->table->header.width)
            plan->size_columns[plan->size_count++] = column;
    }
    return sizes_fit(plan, 0);
}

typedef enum { ANY_NUMBERS, NO_TOTALS, LIKELY_SIZES, SURE_SIZES } Strictness;

static bool try_columns(Plan *plan, Strictness strictness)
{
    const Table *table = plan->table;
    plan->size_count = 0;
    for (size_t c = 0; c < table->header.width; c++) {
        const char *name = table->header.names[c];
        const Strictness grade = is_size_name(text_of(name))    ? SURE_SIZES
                                 : strpbrk(name, "0123456789")  ? LIKELY_SIZES
                                 : is_total_name(text_of(name)) ? ANY_NUMBERS
                                                                : NO_TOTALS;
        if (!table->header.taken[c] && holds_numbers(table, c, true) && grade >= strictness)
            plan->size_columns[plan->size_count++] = c;
    }
    return sizes_fit(plan, 1) || sizes_fit(plan, 2) || sizes_fit(plan, INFINITY);
}

void find_sizes(Plan *plan, const char *columns)
{
    Header *header = &plan->table->header;
    if (columns) {
        plan->size_columns = keep(named_columns(header, columns, "--columns", &plan->size_count));
        if (!sizes_fit(plan, 0))
            die("--columns: these are not the sizes of the plan's lots, in their order");
        return;
    }
    plan->size_columns = KEPT(size_t, header->width);
    bool fits = plan->groups && try_names_of_groups(plan);
    for (Strictness strictness = ANY_NUMBERS; !fits && strictness <= SURE_SIZES; strictness++)
        fits = try_columns(plan, strictness);
    if (fits)
        return;
    plan->size_count = 0;
    warn("%s: demand is not shown, as it is unclear which columns are the sizes; give --columns or "
         "--groups",
         header->file);
}
