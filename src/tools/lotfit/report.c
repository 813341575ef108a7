#include "report.h"

#include "base/memory.h"
#include "models/lots/evaluate.h"

#include <math.h>

static void put_lot(Writer *writer, Lot lot, size_t sizes)
{
    format_lot(&writer->text, lot, sizes);
    put_text(writer, text_of(""));
}

static void put_delivery(Writer *writer, Delivery delivery)
{
    put_numbers(writer,
                (double[]){delivery.lots, delivery.pieces, delivery.deviation, delivery.shortage,
                           delivery.surplus},
                5);
    end_row(writer);
}

static void put_counts(Writer *writer, Lot lot, size_t sizes, const size_t *places,
                       size_t input_sizes)
{
    for (size_t place = 0, s = 0; place < input_sizes; place++)
        put_number(writer, s < sizes && places[s] == place ? (double)lot[s++] : NAN);
}

void report_lotfit(const Instance *instance, const Plan *plan, const size_t *size_places,
                   size_t input_sizes, Outcome *outcome)
{
    const size_t sizes = instance->sizes;
    LotEvaluation evaluation = evaluate_order(instance, plan);
    outcome->objective = evaluation.objective;
    join_violations(&outcome->violations, &evaluation.violations);
    outcome->group = NEW(size_t, instance->branches);
    outcome->group_count = plan->lots.count;
    outcome->counts = NEW(size_t, plan->lots.count);
    for (size_t b = 0; b < instance->branches; b++)
        outcome->group[instance->places[b]] = plan->lot_of[b];
    for (size_t row = 0; row < instance->branches; row++) {
        if (outcome->group[row] == NONE)
            put_text(&outcome->plan, text_of(""));
        else
            put_lot(&outcome->plan, lot_at(&plan->lots, outcome->group[row]), sizes);
        put_delivery(&outcome->plan, evaluation.deliveries[row]);
    }
    for (size_t group = 0; group < plan->lots.count; group++) {
        put_lot(&outcome->groups, lot_at(&plan->lots, group), sizes);
        put_counts(&outcome->groups, lot_at(&plan->lots, group), sizes, size_places, input_sizes);
        put_delivery(&outcome->groups, evaluation.orders[group]);
        outcome->counts[group] = (size_t)evaluation.orders[group].takers;
    }
    put_number(&outcome->summary, evaluation.total.pieces);
    put_numbers(&outcome->later_summary,
                (double[]){evaluation.total.shortage, evaluation.total.surplus}, 2);
    if (instance->rules.open_cost > 0)
        put_number(&outcome->later_summary, evaluation.open_cost);
    end_row(&outcome->later_summary);
    lot_evaluation_free(&evaluation);
}
