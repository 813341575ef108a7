#include "model.h"

#include "base/memory.h"
#include "center_costs.h"
#include "compaction.h"
#include "models/cluster/objective.h"
#include "models/cluster/value.h"
#include "models/rules/pair_costs.h"
#include "relaxation.h"

static BannedCost measure_around_center(const RuledProblem *problem, const size_t *rows,
                                        size_t count, size_t center)
{
    const Instance *instance = problem->model->context;
    double *distances = NEW(double, count);
    BannedCost total = {0};
    measure_group(instance, rows, count, center, distances);
    for (size_t m = 0; m < count; m++) {
        const BannedCost own = banned_cost_at(instance, rows[m], distances[m], problem->reach);
        total = (BannedCost){aggregate(instance->objective, total.cost, own.cost),
                             total.bans + own.bans};
    }
    free(distances);
    return total;
}

static void distances_to_sites(const RuledProblem *problem, size_t row, double *distances)
{
    distances_to_centers(problem->model->context, row, distances);
}

static void write_objective(const RuledProblem *problem, Model *program)
{
    const Instance *instance = problem->model->context;
    if (instance->objective->write_ruled_objective)
        instance->objective->write_ruled_objective(instance, problem->reach, program);
    else
        instance->objective->write_program(instance, program);
}

// Whether each mean is the best centre for its group, and no distance is banned.
static bool has_least_squares(const Instance *instance)
{
    return instance->objective->cost.power == 2 && instance->places.metric.kind == EUCLIDEAN &&
           isinf(instance->rules->max_distance);
}

RuledModel ruled_cluster_model(const Instance *instance, const char *demand)
{
    const Objective *objective = instance->objective;
    const Sites *sites = &instance->sites;
    const bool has_pairs = objective->center == NO_CENTER;
    const Spans spans = {NEW(Span, instance->k), instance->k};
    double *fees = NEW(double, instance->k),
           *rooms = sites->limits_groups ? NEW(double, sites->count) : NULL;
    for (size_t g = 0; g < instance->k; g++) {
        spans.items[g].high = rooms ? INFINITY : instance->stated_capacities[g];
        fees[g] = instance->fee + group_fee(instance, g);
    }
    for (size_t site = 0; rooms && site < sites->count; site++)
        rooms[site] = stated_capacity(instance, 0, site);
    const bool is_linear =
        is_linear_objective(objective) && (!instance->net || instance->net->metric != EUCLIDEAN);
    return (RuledModel){
        .context = instance,
        .k = instance->k,
        .limit = {"capacity", demand, instance->stated_demands, spans, INFINITY},
        .fees = fees,
        .centers = chooses_centers(instance) ? center_count(instance) : 0,
        .centers_are_rows = chooses_centers(instance) && !sites->count,
        .site_capacities = rooms,
        .site_fees = sites->count ? sites->fees : NULL,
        .is_kept_open = sites->is_kept_open,
        .places = &instance->places,
        .pairs = has_pairs ? &instance->places : NULL,
        .is_widest = objective->aggregate == MAXIMUM,
        .baseline = cover_baseline(instance),
        .seeds_leave_out = objective->is_covering,
        .relaxes_little = objective->nearly_keeps_rules && objective->nearly_keeps_rules(instance),
        .is_monotone = objective->center == MEAN_CENTER ? has_least_squares(instance)
                                                        : !chooses_centers(instance),
        .break_ties = minds_only_farthest(objective) ? compact_plan : NULL,
        .measure = has_pairs ? measure_pairs : measure_around_center,
        .distances_to_sites = distances_to_sites,
        .table = has_pairs                   ? &PAIR_COSTS
                 : chooses_centers(instance) ? &CHOSEN_CENTER_COSTS
                                             : &FREE_CENTER_COSTS,
        .relax = relax_clustering,
        .prover = objective->ruled_prover,
        .write_program = is_linear ? write_objective : NULL};
}

void ruled_cluster_model_free(const RuledModel *model)
{
    FREE_ALL(model->limit.spans.items, model->fees, model->site_capacities);
}
