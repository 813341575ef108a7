#include "clustering.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "driver/rules/ruled_task.h"
#include "models/cluster/best_centers.h"
#include "models/cluster/evaluate.h"
#include "models/cluster/kinds.h"
#include "models/cluster/objective.h"
#include "models/cluster/ruled/model.h"
#include "models/cluster/solve.h"
#include "table/ids.h"

// Whether it is plain that the rows do not fit. If it is, this says why.
static bool lacks_room(const ClusterTask *posed, const Task *task, Buffer *reason)
{
    const Instance *instance = posed->instance;
    const bool by_sites = instance->sites.limits_groups;
    const int64_t *capacities = by_sites ? instance->sites.capacities : instance->capacities;
    size_t *order = largest_first(capacities, by_sites ? instance->sites.count : instance->k),
           heaviest = 0;
    const size_t usable = MIN(instance->k, center_count(instance));
    double demand = 0, capacity = 0, largest = 0;
    int64_t lack = total_demand(instance);
    for (size_t row = 0; row < instance->rows; row++) {
        heaviest = instance->demands[row] > instance->demands[heaviest] ? row : heaviest;
        demand += instance->stated_demands[row];
    }
    for (size_t g = 0; g < usable; g++) {
        const double own = by_sites ? stated_capacity(instance, 0, order[g])
                                    : instance->stated_capacities[order[g]];
        largest = g == 0 ? own : largest;
        capacity += own;
        lack -= lack > 0 ? capacities[order[g]] : 0;
    }
    Scratch texts[3];
    if (instance->demands[heaviest] > capacities[*order]) {
        const size_t row = task->rows[posed->places ? posed->places[heaviest] : heaviest];
        const Text id = row_id(posed->demands->table, posed->demands->id_column, row, texts + 2);
        buffer_printf(reason, "row %.*s needs %s, the largest capacity is %s", SHOWN(id),
                      number_string(instance->stated_demands[heaviest], texts),
                      number_string(largest, texts + 1));
    } else if (lack > 0 && demand > capacity) {
        buffer_printf(reason, "the rows need %s in all, but %zu group%s can take only %s",
                      number_string(demand, texts), usable, plural(usable),
                      number_string(capacity, texts + 1));
    }
    free(order);
    return reason->length > 0;
}

// A group that is named after a site starts there, and one that is named after a listed group is
// that one.
static Clustering solve_from_start(const ClusterTask *posed, const Task *task)
{
    const Instance *instance = posed->instance;
    const Homes *homes = task->rules ? &task->rules->homes : &(Homes){0};
    size_t *groups = NEW(size_t, instance->rows),
           *sites = homes->naming == SITE_NAMES ? NEW(size_t, task->count) : NULL;
    for (size_t row = 0; row < instance->rows; row++) {
        const size_t place = posed->places ? posed->places[row] : row;
        const size_t name = homes->naming == MATCHED_NAMES || task->start[place] == NONE
                                ? NONE
                                : homes->likely_name_of[place];
        groups[row] = homes->naming == SLOT_NAMES ? name : task->start[place];
        if (sites && name != NONE)
            sites[groups[row]] = name;
    }
    const Clustering result = solve_clustering(instance, &(Start){groups, sites}, &task->budget);
    FREE_ALL(sites, groups);
    return result;
}

static void keep_listed_names(const ClusterTask *posed, const Task *task, Plan *plan)
{
    const Instance *instance = posed->instance;
    Kinds kinds = kinds_of(instance, instance->k);
    size_t *kind_of = NEW(size_t, instance->k), *centers = CLONE(plan->centers, instance->k);
    for (size_t kind = 0; kind < kinds.count; kind++)
        for (size_t m = 0; m < bucket_size(&kinds.groups, kind); m++)
            kind_of[bucket_members(&kinds.groups, kind)[m]] = kind;
    size_t *places = places_that_keep_names(task, plan->group_of, posed->places, instance->rows,
                                            kind_of, instance->k);
    for (size_t g = 0; places && g < instance->k; g++)
        plan->centers[places[g]] = centers[g];
    for (size_t row = 0; places && row < instance->rows; row++)
        plan->group_of[row] = places[plan->group_of[row]];
    kinds_free(&kinds);
    FREE_ALL(kind_of, centers, places);
}

static RuledModel ruled_model_of(const ClusterTask *posed)
{
    return ruled_cluster_model(posed->instance, posed->demands->values ? "demand" : NULL);
}

static Plan starting_plan(const Instance *instance, const Task *task)
{
    const Seed seed = seed_from_start(task, instance->k);
    Plan start = {seed.group_of, seed.centers, 0};
    if (start.group_of && chooses_centers(instance))
        complete_centers(instance, ROUGH_CENTER_SAMPLE, &start);
    return start;
}

// The task with the rules that are part of its objective, which it borrows.
static Task restated(const Instance *instance, const Task *task, Rules *rules)
{
    Task whole = *task;
    *rules = *task->rules;
    whole.rules = rules;
    if (instance->objective->restate)
        instance->objective->restate(instance, rules);
    return whole;
}

static Plan find_ruled_clustering(const ClusterTask *posed, const Task *task, Outcome *outcome)
{
    const Instance *instance = posed->instance;
    const RuledModel model = ruled_model_of(posed);
    Plan start = starting_plan(instance, task);
    const Task whole = restated(instance, task, &(Rules){0});
    RuledAnswer answer =
        solve_ruled_task(&model, &whole, &(Seed){start.group_of, start.centers}, outcome);
    const Plan plan =
        answer.group_of ? copy_plan(instance, &(Plan){answer.group_of, answer.centers, answer.cost})
                        : (Plan){0};
    ruled_answer_free(&answer);
    ruled_cluster_model_free(&model);
    plan_free(&start);
    return plan;
}

static bool needs_solver_for_rules(const Instance *instance, const Task *task)
{
    return instance->objective->keeps_rules
               ? !instance->objective->keeps_rules(instance, task->budget.is_exact)
               : has_binding_rules(task);
}

bool formulate_clustering(const ClusterTask *posed, const Task *task, Model *model,
                          Outcome *outcome)
{
    const Instance *instance = posed->instance;
    if (instance->objective->write_program && !needs_solver_for_rules(instance, task)) {
        if (lacks_room(posed, task, &outcome->reason))
            return false;
        instance->objective->write_program(instance, model);
        return true;
    }
    const RuledModel ruled = ruled_model_of(posed);
    const Task whole = restated(instance, task, &(Rules){0});
    const bool is_possible = formulate_ruled_task(&ruled, &whole, model, outcome);
    ruled_cluster_model_free(&ruled);
    return is_possible;
}

static void blame_unreached_rows(const ClusterTask *posed, const Plan *plan, Outcome *outcome)
{
    Evaluation evaluation = evaluate_clustering(posed->instance, plan);
    for (size_t row = 0; row < posed->instance->rows; row++)
        if (evaluation.distances[row] >= UNREACHABLE)
            blame_row(outcome, posed->places ? posed->places[row] : row);
    if (outcome->culprits.count > 0)
        buffer_printf(&outcome->reason, "; the best try has one for");
    evaluation_free(&evaluation);
}

// For an objective that has `keeps_rules`.
static Clustering solve_by_itself(const Instance *instance, const Task *task)
{
    Clustering result = {.plan = starting_plan(instance, task), .start_objective = NAN};
    Rng rng = rng_seeded(task->budget.seed);
    result.bound = instance->objective->solve(instance, &rng, &task->budget, &result.plan);
    return result;
}

// The plan covers all that can be, and is no more than a try.
static void blame_uncovered_rows(const Instance *instance, Plan *plan, Outcome *outcome)
{
    outcome->proof.is_exhausted = true;
    buffer_printf(&outcome->reason,
                  "too little demand can be covered, as no site is within --max-distance of");
    for (size_t row = 0; row < instance->rows; row++)
        if (plan->group_of[row] == NONE && instance->stated_demands[row] > 0)
            blame_row(outcome, row);
    plan_free(plan);
}

static Plan find_plain_clustering(const ClusterTask *posed, const Task *task, Outcome *outcome)
{
    const Instance *instance = posed->instance;
    if (lacks_room(posed, task, &outcome->reason)) {
        outcome->proof.is_exhausted = true;
        return (Plan){0};
    }
    Clustering result = instance->objective->keeps_rules ? solve_by_itself(instance, task)
                        : task->start                    ? solve_from_start(posed, task)
                                      : solve_clustering(instance, NULL, &task->budget);
    outcome->start_objective =
        result.start_objective >= instance->far ? NAN : result.start_objective;
    if (!result.plan.group_of) {
        outcome->proof.is_exhausted = result.packing == UNPACKABLE;
        if (result.packing == UNPACKABLE)
            buffer_printf(&outcome->reason,
                          "there is room in all, but no way to pack the rows into the groups");
        else
            buffer_printf(&outcome->reason,
                          "no way was found to pack the rows into the groups; add room%s",
                          more_search(&task->budget));
    } else if (instance->objective->is_covering && isinf(result.plan.objective)) {
        blame_uncovered_rows(instance, &result.plan, outcome);
    } else if (!instance->objective->is_covering && result.plan.objective >= instance->far) {
        outcome->proof.is_exhausted = result.bound.value > instance->far / 2;
        buffer_printf(&outcome->reason, "%s avoids all distances of inf",
                      outcome->proof.is_exhausted ? "none" : "none was found that");
        blame_unreached_rows(posed, &result.plan, outcome);
        plan_free(&result.plan);
    } else {
        outcome->claimed_objective = result.plan.objective;
        outcome->proof = result.bound;
        if (task->start && !instance->objective->keeps_rules)
            keep_listed_names(posed, task, &result.plan);
    }
    return result.plan;
}

Plan find_clustering(const ClusterTask *posed, const Task *task, Outcome *outcome)
{
    const Instance *instance = posed->instance;
    const Plan plan =
        (needs_solver_for_rules(instance, task) ? find_ruled_clustering
                                                : find_plain_clustering)(posed, task, outcome);
    if (!maximizes_cover(instance))
        return plan;
    const double total = cover_baseline(instance);
    Bound *proof = &outcome->proof;
    outcome->claimed_objective = total - outcome->claimed_objective;
    *proof = (Bound){proof->value - total, proof->root - total, 1e-12 * total, proof->is_exhausted};
    return plan;
}

// Takes a place off the list, in which the largest come first.
static size_t take_place(Ranked *largest, size_t count, const Amounts *fees, double load)
{
    size_t best = 0;
    for (size_t rank = 1; rank < count && -largest[rank].key >= load; rank++)
        if (amount_for(fees, largest[rank].index, 0) < amount_for(fees, largest[best].index, 0))
            best = rank;
    const size_t place = largest[best].index;
    memmove(largest + best, largest + best + 1, (count - best - 1) * sizeof *largest);
    return place;
}

size_t *places_in_list(const GivenPlan *given, const Demands *demands, const Task *task,
                       const Amounts *capacities, const Amounts *fees, size_t length,
                       Buffer *warning)
{
    size_t *places = NEW(size_t, given->groups);
    Ranked *heaviest = NEW(Ranked, given->groups), *largest = NEW(Ranked, length);
    for (size_t g = 0; g < given->groups; g++)
        heaviest[g].index = g;
    for (size_t row = 0; row < task->count; row++)
        if (given->group_of[row] != NONE)
            heaviest[given->group_of[row]].key -= demand_of(demands, task->rows[row]);
    for (size_t place = 0; place < length; place++)
        largest[place] = (Ranked){-amount_for(capacities, place, INFINITY), place};
    sort_ranked(heaviest, given->groups);
    sort_ranked(largest, length);
    const bool is_numbered = follows_list(given, length, "loads", warning);
    for (size_t rank = 0; rank < given->groups; rank++) {
        const size_t g = heaviest[rank].index;
        places[g] = is_numbered     ? given->numbers[g] - 1
                    : rank < length ? take_place(largest, length - rank, fees, -heaviest[rank].key)
                                    : rank;
    }
    FREE_ALL(heaviest, largest);
    return places;
}
