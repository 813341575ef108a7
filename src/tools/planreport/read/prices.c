#include "prices.h"

#include "cells.h"
#include "objective.h"

// How far the offsets are from those that this column would give; 0 for a perfect fit.
static double misfit_of(const Plan *plan, const double *new_prices, size_t column, bool is_relative)
{
    double misfit = 0;
    for (size_t row = 0; row < plan->table->rows; row++) {
        const double offset = plan->costs[row];
        if (isnan(offset + new_prices[row]))
            continue;
        const double old = table_number(plan->table, row, column);
        misfit += fabs(new_prices[row] - old - (is_relative ? offset * old : offset));
    }
    return misfit;
}

void read_old_prices(Plan *plan)
{
    Table *table = plan->table;
    const double *new_prices = numbers_of(table, trait_column(plan));
    const size_t named = numeric_role(table, "price");
    const bool is_given = named != NONE && assigned_name(&table->header, "price");
    size_t best = NONE;
    double least = INFINITY;
    for (size_t c = 0; c < table->header.width; c++) {
        const bool is_candidate =
            c == named || (!is_given && holds_numbers(table, c, false) && c != trait_column(plan) &&
                           c != plan->group_column && c != column_named(table, "offset"));
        for (int is_relative = 0; is_candidate && is_relative < 2; is_relative++) {
            if (plan->objective && is_relative != is_named(plan->objective, "relative_offset"))
                continue;
            const double misfit = misfit_of(plan, new_prices, c, is_relative);
            if (misfit < least || (misfit == least && c == named && best != named)) {
                best = c;
                least = misfit;
                plan->has_relative_offsets = is_relative;
            }
        }
    }
    if (best == NONE)
        best = required_column(&table->header, "price");
    table->header.taken[best] = true;
    plan->old_prices = numbers_of(table, best);
}
