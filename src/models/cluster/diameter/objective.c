// The least greatest distance between two rows of a group.
#include "models/cluster/objective.h"
#include "base/memory.h"
#include "base/sort.h"
#include "models/cluster/value.h"
#include "program.h"
#include "solve.h"

enum { SMALL_GROUP = 128 };

static void keep_greatest(double *restrict greatest, const double *restrict values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        greatest[i] = MAX(greatest[i], values[i]);
}

// The outermost rows come first. No later one can matter once each row's farthest so far is beyond
// its way to the middle and out again.
static void measure_farthest(const Instance *group, size_t center, double *farthest)
{
    (void)center;
    const size_t count = group->rows;
    const bool may_stop = count > SMALL_GROUP && obeys_triangles(&group->places);
    double *distances = NEW(double, count), *radii = NEW(double, count);
    size_t *all = new_sequence(count);
    Ranked *order = NEW(Ranked, count);
    if (may_stop)
        distances_to_center(group, central_row(group, all, count, SMALL_GROUP / 4), radii);
    for (size_t m = 0; m < count; m++)
        order[m] = (Ranked){-radii[m], m};
    sort_ranked(order, may_stop ? count : 0);
    for (size_t m = 0, settled = 0; m < count && settled < count; m++) {
        distances_to_center(group, order[m].index, distances);
        keep_greatest(farthest, distances, count);
        while (may_stop && settled < count &&
               farthest[settled] >= (radii[settled] - order[m].key) * (1 + 1e-12))
            settled++;
    }
    FREE_ALL(distances, radii, all, order);
}

const Objective DIAMETER_OBJECTIVE = {
    .name = "diameter",
    .center = NO_CENTER,
    .aggregate = MAXIMUM,
    .cost.power = 1,
    .measure = measure_farthest,
    .solve = solve_diameter,
    .write_program = write_diameter_program,
};
