#include "start.h"

#include "base/memory.h"
#include "base/sort.h"
#include "models/lots/allocation/allocate.h"
#include "models/lots/construct.h"
#include "models/lots/solve.h"

#include <math.h>

static const double GROUP_EFFORT = 0.02;

// With no regard to the total.
static void find_best_lot(const Problem *problem, const size_t *members, size_t count,
                          const Budget *budget, uint8_t *lot)
{
    double *demand = NEW(double, count * problem->sizes);
    for (size_t m = 0; m < count; m++)
        demand_of(problem, members[m], demand + m * problem->sizes);
    Rules rules = problem->rules;
    rules.k = 1;
    rules.total = (Range){0, UNLIMITED};
    Problem group = new_lot_instance(&rules, demand, count);
    const Budget brief = {.deadline = budget_is_spent(budget) ? 0 : INFINITY,
                          .effort = GROUP_EFFORT,
                          .seed = budget->seed,
                          .threads = budget->threads};
    Plan plan = {0};
    is_impossible(&group, &brief, &plan, NULL);
    search_lots(&group, &(Lots){0}, &brief, &plan);
    COPY(lot, lot_at(&plan.lots, 0), problem->sizes);
    lot_plan_free(&plan);
    lot_problem_free(&group);
    free(demand);
}

// Returns each branch's place among the hints, or NONE.
static size_t *lots_of_groups(const Problem *problem, const Task *task, Lots *hints)
{
    size_t *lot_of = NEW(size_t, problem->branches);
    for (size_t b = 0; b < problem->branches; b++)
        lot_of[b] = task->start[problem->places[b]];
    Buckets groups = buckets_of(lot_of, problem->branches, problem->branches);
    for (size_t g = 0; g < groups.count; g++) {
        const size_t *members = bucket_members(&groups, g), count = bucket_size(&groups, g);
        uint8_t lot[MOST_SIZES];
        if (count > 0 && !parse_lot(task->start_names[g], lot, problem->sizes))
            find_best_lot(problem, members, count, &task->budget, lot);
        for (size_t m = 0; m < count; m++)
            lot_of[members[m]] = add_lot(hints, lot, problem->sizes);
    }
    buckets_free(&groups);
    return lot_of;
}

double resume(const Problem *problem, const Task *task, Lots *hints, Plan *best)
{
    size_t *only_lot = lots_of_groups(problem, task, hints);
    Lot *lots = pick_lots(hints, NULL, hints->count);
    bool is_allowed = hints->count <= problem->rules.k;
    for (size_t l = 0; l < hints->count; l++)
        is_allowed = is_allowed && space_has(&problem->rules.space, lots[l]);
    Plan plan = {0};
    if (hints->count > 0)
        plan = allocate_lots(problem, lots, hints->count, only_lot, INFINITY, &task->budget).plan;
    const double deviation = plan.lot_of ? plan.deviation : NAN;
    if (is_allowed)
        keep_closer(best, &plan);
    lot_plan_free(&plan);
    free(lots);
    free(only_lot);
    return deviation;
}
