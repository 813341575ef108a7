#include "working_plan.h"

#include "base/memory.h"
#include "models/cluster/objective.h"

#include <math.h>

static const double MOST_KEPT_COSTS = 1.6e7, LARGEST_COST = 1e25;

WorkingPlan new_working_plan(const Instance *instance, const Plan *plan, Rng *rng)
{
    const bool has_room =
        (double)instance->rows * (double)center_count(instance) <= MOST_KEPT_COSTS;
    const double typical = fmod(plan->objective, instance->far) /
                           (instance->objective->aggregate == MAXIMUM ? 1 : (double)instance->rows);
    WorkingPlan working = {
        .instance = instance,
        .rng = rng,
        .assignment =
            new_assignment(instance->rows, instance->k, instance->demands, plan->group_of),
        .centers = CLONE(plan->centers, instance->k),
        .values = NEW(double, instance->k),
        .scale = typical > 0               ? scalbn(1, -ilogb(typical))
                 : isfinite(instance->far) ? 1e3 / instance->far
                                           : 1,
        .goal = NAN,
        .columns = has_room ? NEW(float *, center_count(instance)) : NULL,
        .spares = has_room ? NULL : NEW(float, (instance->k + 1) * instance->rows),
        .exact = NEW(double, instance->rows)};
    COPY(working.assignment.capacities, instance->capacities, instance->k);
    return working;
}

void working_plan_free(WorkingPlan *working)
{
    for (size_t c = 0; working->columns && c < center_count(working->instance); c++)
        free(working->columns[c]);
    assignment_free(&working->assignment);
    FREE_ALL(working->centers, working->values, working->columns, working->spares, working->exact);
}

VECTORIZED static void scale_costs(const double *restrict exact, double scale, size_t rows,
                                   float *restrict column)
{
    for (size_t row = 0; row < rows; row++)
        column[row] = (float)MIN(exact[row] * scale, LARGEST_COST);
}

const float *measure_column(WorkingPlan *working, size_t center, size_t group)
{
    const size_t rows = working->instance->rows;
    if (working->columns)
        working->columns[center] = reallocate(NULL, rows, sizeof(float));
    float *column = working->columns ? working->columns[center] : working->spares + group * rows;
    costs_at_center(working->instance, center, working->exact);
    scale_costs(working->exact, working->scale, rows, column);
    working->assignment.work += 3 * (double)rows;
    return column;
}
