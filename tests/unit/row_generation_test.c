// Colouring only the critical rows decides as colouring all does, and dispersion stays under that.
#include "base/memory.h"
#include "expect.h"
#include "models/cluster/diameter/coloring.h"
#include "models/cluster/diameter/dispersion.h"
#include "models/cluster/diameter/row_generation.h"
#include "models/cluster/objective.h"
#include "models/cluster/value.h"

#include <math.h>

enum { TRIALS = 150, MOST_ROWS = 40, MOST_GROUPS = 4, SIDE = 100 };

static Instance draw_problem(Rng *rng)
{
    const size_t rows = 5 + rng_below(rng, MOST_ROWS), k = 1 + rng_below(rng, MOST_GROUPS);
    const Points points = {rows, 2, NEW(double, 2 * rows)};
    Instance instance = {.objective = &DIAMETER_OBJECTIVE,
                         .rows = rows,
                         .k = k,
                         .places = {.count = rows, .metric.kind = EUCLIDEAN, .points = points},
                         .weights = NEW(double, rows),
                         .stated_demands = NEW(double, rows),
                         .stated_capacities = NEW(double, k),
                         .far = INFINITY};
    for (size_t i = 0; i < 2 * rows; i++) {
        points.coordinates[i] = (double)rng_below(rng, SIDE);
        instance.weights[i / 2] = 1;
    }
    count_loads(&instance);
    return instance;
}

int main(void)
{
    const Budget budget = {.deadline = INFINITY, .effort = 1, .threads = 1};
    size_t bounded = 0;
    for (size_t trial = 0; trial < trial_count(TRIALS); trial++) {
        Rng rng = rng_seeded(trial);
        Instance instance = draw_problem(&rng);
        size_t *colors = NEW(size_t, instance.rows);
        const double limit = SIDE * (0.3 + rng_unit(&rng));
        const Packing truth = color_rows(&instance, limit, &(double){1e9}, &budget, colors);
        CriticalRows critical = new_critical_rows(&instance);
        Plan plan = {0};
        EXPECT(color_critical_rows(&instance, &critical, limit, 1e9, &budget, &plan) == truth &&
                   truth != UNDECIDED,
               "trial %zu", trial);
        EXPECT(truth != PACKED || (plan.objective < limit && has_its_value(&instance, &plan)),
               "trial %zu", trial);
        const double bound = disperse_rows(&instance, 0, 2 * SIDE, 1e5, &rng, &budget, colors);
        EXPECT(bound == 0 ||
                   color_rows(&instance, bound, &(double){1e9}, &budget, colors) == UNPACKABLE,
               "trial %zu", trial);
        bounded += bound > 0;
        plan_free(&plan);
        critical_rows_free(&critical);
        free(colors);
        instance_free(&instance);
    }
    EXPECT(2 * bounded > trial_count(TRIALS), "%zu bounds", bounded);
}
