#include "report.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "models/bands/evaluate.h"
#include "models/bands/new_prices.h"

#include <math.h>

// Groups are numbered by price, and those that come to the same price are one.
static PriceList price_groups(const Problem *problem, size_t *groups, bool may_overlap, int digits)
{
    size_t count = problem->k;
    Band *bands = bands_of(problem->prices, problem->weights, problem->rows, groups, &count);
    double *prices = set_prices(problem->rules, bands, count, !may_overlap, digits);
    PriceList list = {problem->rows,    0,      problem->prices,
                      problem->weights, groups, NEW(double, count)};
    Ranked *order = NEW(Ranked, count);
    size_t *numbers = NEW(size_t, count);
    for (size_t b = 0; b < count; b++)
        order[b] = (Ranked){prices[b], b};
    sort_ranked(order, count);
    for (size_t b = 0; b < count; b++) {
        if (b == 0 || order[b].key > order[b - 1].key)
            list.prices[list.group_count++] = order[b].key;
        numbers[order[b].index] = list.group_count - 1;
    }
    for (size_t row = 0; row < problem->rows; row++)
        groups[row] = numbers[groups[row]];
    FREE_ALL(bands, prices, order, numbers);
    return list;
}

static void put_rows(const PriceList *list, const Rules *rules, const size_t *order,
                     Outcome *outcome)
{
    double *old_prices = NEW(double, list->rows);
    outcome->group = NEW(size_t, list->rows);
    for (size_t r = 0; r < list->rows; r++) {
        outcome->group[order[r]] = list->groups[r];
        old_prices[order[r]] = list->old_prices[r];
    }
    for (size_t row = 0; row < list->rows; row++) {
        const double price = list->prices[outcome->group[row]];
        put_exact(&outcome->plan, price);
        put_number(&outcome->plan, plain_offset(rules, old_prices[row], price));
        end_row(&outcome->plan);
    }
    free(old_prices);
}

// Returns the revenue.
static double put_groups(const PriceList *list, const Rules *rules, Outcome *outcome)
{
    size_t count = list->group_count;
    Band *bands = bands_of(list->old_prices, list->weights, list->rows, list->groups, &count);
    long double revenue = 0;
    outcome->objective = 0;
    for (size_t g = 0; g < count; g++) {
        const double price = list->prices[g];
        const double offset = MAX(fabs(plain_offset(rules, bands[g].low, price)),
                                  fabs(plain_offset(rules, bands[g].high, price)));
        outcome->objective = MAX(outcome->objective, offset);
        revenue += (long double)price * bands[g].weight;
        put_exact(&outcome->groups, bands[g].low);
        put_exact(&outcome->groups, bands[g].high);
        put_exact(&outcome->groups, price);
        put_numbers(&outcome->groups, (double[]){bands[g].weight, price * bands[g].weight, offset},
                    3);
        end_row(&outcome->groups);
    }
    free(bands);
    return (double)revenue;
}

double report_kcenter_line(const Problem *problem, const size_t *order, bool may_overlap,
                           Grouping *best, Outcome *outcome)
{
    const PriceList list = price_groups(problem, best->groups, may_overlap, outcome->plan.digits);
    require_no_fault(broken_price_list_rule(&list, problem->rules, may_overlap, problem->k));
    put_rows(&list, problem->rules, order, outcome);
    const double revenue = put_groups(&list, problem->rules, outcome);
    const bool is_proven = best->bound >= best->offset;
    outcome->status = is_proven ? OPTIMAL : FEASIBLE;
    outcome->bound = is_proven ? outcome->objective : MIN(best->bound, outcome->objective);
    outcome->group_count = list.group_count;
    outcome->keeps_numbers = true;
    free(list.prices);
    return revenue;
}
