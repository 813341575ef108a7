#include "report.h"

#include "base/memory.h"
#include "base/message.h"
#include "models/lots/deviation.h"
#include "models/lots/evaluate.h"

#include <math.h>

static void put_lot(Writer *writer, Lot lot, size_t sizes)
{
    format_lot(&writer->text, lot, sizes);
    put_text(writer, text_of(""));
}

static void put_delivery(Writer *writer, Delivery delivery, size_t sizes)
{
    const double lots = (double)delivery.multiplier;
    put_numbers(writer,
                (double[]){lots, lots * (double)pieces_in(delivery.lot, sizes), delivery.deviation},
                3);
    end_row(writer);
}

static void put_counts(Writer *writer, Lot lot, size_t sizes, const size_t *places,
                       size_t input_sizes)
{
    for (size_t place = 0, s = 0; place < input_sizes; place++)
        put_number(writer, s < sizes && places[s] == place ? (double)lot[s++] : NAN);
}

void report_lotfit(const Problem *problem, const double *demand, const Plan *plan,
                   const size_t *size_places, size_t input_sizes, Outcome *outcome)
{
    const size_t sizes = problem->sizes;
    Delivery *deliveries = NEW(Delivery, problem->branches),
             *orders = NEW(Delivery, plan->lots.count);
    outcome->group = NEW(size_t, problem->branches);
    outcome->group_count = plan->lots.count;
    for (size_t b = 0; b < problem->branches; b++) {
        const size_t row = problem->places[b], group = outcome->group[row] = plan->lot_of[b];
        const Lot lot = orders[group].lot = lot_at(&plan->lots, group);
        deliveries[row] = (Delivery){lot, plan->multipliers[b],
                                     deviation_of(problem, b, lot, plan->multipliers[b])};
        orders[group].multiplier += deliveries[row].multiplier;
        orders[group].deviation += deliveries[row].deviation;
    }
    require_no_fault(broken_lot_rule(&problem->rules, demand, deliveries, problem->branches));

    for (size_t row = 0; row < problem->branches; row++) {
        put_lot(&outcome->plan, deliveries[row].lot, sizes);
        put_delivery(&outcome->plan, deliveries[row], sizes);
    }
    double pieces = 0;
    for (size_t group = 0; group < plan->lots.count; group++) {
        put_lot(&outcome->groups, orders[group].lot, sizes);
        put_counts(&outcome->groups, orders[group].lot, sizes, size_places, input_sizes);
        put_delivery(&outcome->groups, orders[group], sizes);
        pieces += (double)(orders[group].multiplier * pieces_in(orders[group].lot, sizes));
    }
    put_number(&outcome->summary, pieces);
    outcome->objective = plan->deviation;
    outcome->status = gap_is_closed(plan->deviation, outcome->bound) ? OPTIMAL : FEASIBLE;
    free(deliveries);
    free(orders);
}
