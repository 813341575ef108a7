#include "report.h"

#include "base/memory.h"

static void put_rows(const Instance *instance, const size_t *order, const PriceList *list,
                     const BandEvaluation *evaluation, Outcome *outcome)
{
    double *offsets = NEW(double, instance->rows);
    double *own_prices = NEW(double, instance->rules->leaves_out ? instance->rows : 0);
    outcome->group = NEW(size_t, instance->rows);
    for (size_t r = 0; r < instance->rows; r++) {
        outcome->group[order[r]] = list->groups[r];
        offsets[order[r]] = evaluation->offsets[r];
        if (instance->rules->leaves_out)
            own_prices[order[r]] = instance->prices[r];
    }
    for (size_t row = 0; row < instance->rows; row++) {
        if (outcome->group[row] != NONE)
            put_exact(&outcome->plan, list->prices[outcome->group[row]]);
        else if (instance->rules->leaves_out)
            put_exact(&outcome->plan, own_prices[row]);
        else
            put_number(&outcome->plan, NAN);
        put_number(&outcome->plan, offsets[row]);
        end_row(&outcome->plan);
    }
    FREE_ALL(offsets, own_prices);
}

static void put_group(double price, BandFigures band, Writer *writer)
{
    put_exact(writer, band.low);
    put_exact(writer, band.high);
    put_exact(writer, price);
    put_numbers(writer, (double[]){band.weight, price * band.weight, band.offset}, 3);
    end_row(writer);
}

double report_kcenter_line(const Instance *instance, const size_t *order, const PriceList *list,
                           Outcome *outcome)
{
    BandEvaluation evaluation = evaluate_prices(instance, list);
    for (size_t v = 0; v < evaluation.violations.count; v++) {
        Violation *violation = &evaluation.violations.items[v];
        violation->row = violation->row == NONE ? NONE : order[violation->row];
    }
    outcome->objective = evaluation.objective;
    join_violations(&outcome->violations, &evaluation.violations);
    outcome->group_count = list->group_count;
    outcome->keeps_numbers = true;
    put_rows(instance, order, list, &evaluation, outcome);
    for (size_t g = 0; g < list->group_count; g++)
        put_group(list->prices[g], evaluation.bands[g], &outcome->groups);
    band_evaluation_free(&evaluation);
    return evaluation.revenue;
}
