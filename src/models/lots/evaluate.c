#include "evaluate.h"

#include "base/memory.h"
#include "methods/power.h"

#include <inttypes.h>
#include <math.h>

// Of shares of the largest miss, so that no power overflows.
static double norm_of(const double *misses, size_t count, double norm)
{
    double largest = 0, sum = 0, powers = 0;
    for (size_t s = 0; s < count; s++) {
        largest = fmax(largest, misses[s]);
        sum += misses[s];
    }
    if (norm == 1 || isinf(norm) || largest == 0)
        return norm == 1 ? sum : largest;
    for (size_t s = 0; s < count; s++)
        powers += norm == 2 ? (misses[s] / largest) * (misses[s] / largest)
                            : power_of(misses[s] / largest, norm);
    return largest * (norm == 2 ? sqrt(powers) : power_of(powers, 1 / norm));
}

static Delivery deliver(const Instance *instance, size_t branch, Lot lot, int64_t multiplier)
{
    Delivery delivery = {.lots = (double)multiplier, .takers = multiplier > 0};
    double misses[MOST_SIZES];
    for (size_t s = 0; s < instance->sizes; s++) {
        delivery.pieces += delivery.lots * lot[s];
        const double lack =
            instance->demand[s * instance->stride + branch] - delivery.lots * lot[s];
        delivery.shortage += fmax(lack, 0);
        delivery.surplus += fmax(-lack, 0);
        misses[s] = fabs(lack) * (lack > 0 ? instance->rules.under : instance->rules.over);
    }
    delivery.deviation = norm_of(misses, instance->sizes, instance->rules.norm);
    return delivery;
}

static void add_delivery(Delivery *sum, Delivery own)
{
    *sum = (Delivery){sum->lots + own.lots,           sum->pieces + own.pieces,
                      sum->deviation + own.deviation, sum->shortage + own.shortage,
                      sum->surplus + own.surplus,     sum->takers + own.takers};
}

// Such as "but the most is 3", or NULL if the value is in the range.
static const char *miss_of(double value, Range range, Buffer *text)
{
    text->length = 0;
    if (value >= (double)range.low && value <= (double)range.high)
        return NULL;
    const bool is_low = value < (double)range.low;
    buffer_printf(text, "but the %s is %" PRId64, is_low ? "least" : "most",
                  is_low ? range.low : range.high);
    return buffer_string(text);
}

static void judge_lot(const Space *space, Lot lot, size_t group, Buffer *text,
                      Violations *violations)
{
    double pieces = 0;
    for (size_t s = 0; s < space->sizes; s++)
        pieces += lot[s];
    if (space->list) {
        if (dictionary_find(space->list, (Text){(const char *)lot, space->sizes}) == NONE)
            group_breaks(violations, group, "lots", "its lot is not among those that are allowed");
        return;
    }
    for (size_t s = 0; s < space->sizes; s++)
        if (miss_of(lot[s], space->per_size, text)) {
            group_breaks(violations, group, "per-size", "its lot has %d of one size, %s", lot[s],
                         buffer_string(text));
            return;
        }
    if (miss_of(pieces, space->pieces, text))
        group_breaks(violations, group, "lot-size", "its lot has %.0f pieces, %s", pieces,
                     buffer_string(text));
}

LotEvaluation evaluate_order(const Instance *instance, const Plan *plan)
{
    const LotRules *rules = &instance->rules;
    LotEvaluation evaluation = {.deliveries = NEW(Delivery, instance->branches),
                                .orders = NEW(Delivery, plan->lots.count)};
    Violations *violations = &evaluation.violations;
    Buffer text = {0};
    for (size_t b = 0; b < instance->branches; b++) {
        const size_t lot = plan->lot_of[b];
        const Delivery own =
            lot == NONE ? (Delivery){NAN, NAN, NAN, NAN, NAN, 0}
                        : deliver(instance, b, lot_at(&plan->lots, lot), plan->multipliers[b]);
        evaluation.deliveries[instance->places[b]] = own;
        if (lot == NONE)
            continue;
        add_delivery(&evaluation.orders[lot], own);
        add_delivery(&evaluation.total, own);
    }
    for (size_t row = 0; row < instance->branches; row++) {
        const double lots = evaluation.deliveries[row].lots;
        if (isnan(lots))
            row_breaks(violations, row, "group", "it has no group");
        else if (miss_of(lots, rules->multiplier, &text))
            row_breaks(violations, row, "multiplier", "its multiplier is %.0f, %s", lots,
                       buffer_string(&text));
    }
    size_t ordered = 0;
    for (size_t lot = 0; lot < plan->lots.count; lot++) {
        const double lots = evaluation.orders[lot].lots;
        ordered += lots > 0;
        judge_lot(&rules->space, lot_at(&plan->lots, lot), lot, &text, violations);
        if (lots > 0 && miss_of(lots, (Range){rules->min_lots, UNLIMITED}, &text))
            group_breaks(violations, lot, "min-lots", "its lot is ordered %.0f time%s, %s", lots,
                         lots == 1 ? "" : "s", buffer_string(&text));
    }
    evaluation.open_cost = rules->open_cost * (double)ordered;
    evaluation.objective = evaluation.total.deviation + evaluation.open_cost;
    if (ordered > rules->k)
        plan_breaks(violations, "k", "there are %zu lot types, but at most %zu may be used",
                    ordered, rules->k);
    if (miss_of(evaluation.total.pieces, rules->total, &text))
        plan_breaks(violations, "total", "the total is %.0f pieces, %s", evaluation.total.pieces,
                    buffer_string(&text));
    buffer_free(&text);
    return evaluation;
}

void lot_evaluation_free(LotEvaluation *evaluation)
{
    FREE_ALL(evaluation->deliveries, evaluation->orders);
    violations_free(&evaluation->violations);
}
