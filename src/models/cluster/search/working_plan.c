#include "working_plan.h"

#include "base/memory.h"

#include <math.h>

static const double MOST_KEPT_COSTS = 1.6e7, LARGEST_COST = 1e25;

Sketch new_sketch(const Problem *problem, const Plan *plan, Rng *rng)
{
    const bool has_room = (double)problem->rows * (double)center_count(problem) <= MOST_KEPT_COSTS;
    const double typical = fmod(plan->objective, problem->far) /
                           (problem->objective == DIAMETER ? 1 : (double)problem->rows);
    Sketch sketch = {
        .problem = problem,
        .rng = rng,
        .assignment = new_assignment(problem->rows, problem->k, problem->demands, plan->group_of),
        .centers = CLONE(plan->centers, problem->k),
        .values = NEW(double, problem->k),
        .scale = typical > 0              ? scalbn(1, -ilogb(typical))
                 : isfinite(problem->far) ? 1e3 / problem->far
                                          : 1,
        .goal = NAN,
        .columns = has_room ? NEW(float *, center_count(problem)) : NULL,
        .spares = has_room ? NULL : NEW(float, (problem->k + 1) * problem->rows),
        .exact = NEW(double, problem->rows)};
    COPY(sketch.assignment.capacities, problem->capacities, problem->k);
    return sketch;
}

void sketch_free(Sketch *sketch)
{
    for (size_t c = 0; sketch->columns && c < center_count(sketch->problem); c++)
        free(sketch->columns[c]);
    assignment_free(&sketch->assignment);
    FREE_ALL(sketch->centers, sketch->values, sketch->columns, sketch->spares, sketch->exact);
}

const float *column_at(Sketch *sketch, size_t center, size_t group)
{
    const size_t rows = sketch->problem->rows;
    if (sketch->columns && sketch->columns[center])
        return sketch->columns[center];
    float *column = sketch->columns ? sketch->columns[center] = NEW(float, rows)
                                    : sketch->spares + group * rows;
    costs_at_center(sketch->problem, center, sketch->exact);
    for (size_t row = 0; row < rows; row++)
        column[row] = (float)MIN(sketch->exact[row] * sketch->scale, LARGEST_COST);
    sketch->assignment.work += 3 * (double)rows;
    return column;
}
