#include "report.h"

static void put_degrees(const Request *request, Point center, Writer *writer)
{
    if (request->frame.is_in_degrees)
        put_numbers(writer, (double[]){center.y, center.x}, 2);
}

static void put_facility(const Request *request, const Evaluation *evaluation, size_t group,
                         size_t number, const Facility *facility, Writer *writer)
{
    if (group < request->facility_ids.count)
        put_text(writer, dictionary_text(&request->facility_ids, group));
    else
        put_count(writer, number);
    const double capacity = evaluation->capacities[group];
    const double numbers[] = {evaluation->loads[group],
                              isinf(capacity) ? NAN : capacity,
                              amount_for(&request->fees, group, 0),
                              facility->center.x,
                              facility->center.y,
                              (double)(facility->spot.segment + 1),
                              facility->spot.position,
                              evaluation->costs[group]};
    put_numbers(writer, numbers, LENGTH(numbers));
    put_degrees(request, facility->center, writer);
}

void report_netfac(const Request *request, const Instance *instance, const Plan *plan,
                   const Facility *facilities, double tolerance, Outcome *outcome)
{
    const Siting siting = {&request->frame, &request->roads, facilities, request->unit_cost,
                           tolerance};
    Evaluation evaluation = evaluate_siting(instance, plan, &siting, &outcome->proof.noise);
    outcome->objective = evaluation.objective;
    join_violations(&outcome->violations, &evaluation.violations);
    outcome->group = CLONE(plan->group_of, instance->rows);
    outcome->group_count = instance->k;
    outcome->keeps_numbers = listed_facilities(request) > 0;

    size_t *numbers = shown_numbers(outcome, instance->rows, &(size_t){0});
    for (size_t g = 0; g < instance->k; g++) {
        if (numbers[g] > 0)
            put_facility(request, &evaluation, g, numbers[g], &facilities[g], &outcome->groups);
        else
            put_text(&outcome->groups, text_of(""));
        end_row(&outcome->groups);
    }
    for (size_t row = 0; row < instance->rows; row++) {
        const size_t group = plan->group_of[row];
        const Point center = group == NONE ? (Point){NAN, NAN} : facilities[group].center;
        put_numbers(&outcome->plan, (double[]){center.x, center.y, evaluation.distances[row]}, 3);
        put_degrees(request, center, &outcome->plan);
        end_row(&outcome->plan);
    }
    free(numbers);
    evaluation_free(&evaluation);
}
