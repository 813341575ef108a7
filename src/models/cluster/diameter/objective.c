// The least greatest distance between two rows of a group.
#include "models/cluster/objective.h"
#include "geo/farthest.h"
#include "program.h"
#include "solve.h"

static void measure_farthest(const Instance *group, size_t center, double *farthest)
{
    (void)center;
    farthest_distances(&group->places, farthest);
}

static double measure_diameter(const Instance *group)
{
    return farthest_pair(&group->places).distance;
}

const Objective DIAMETER_OBJECTIVE = {
    .name = "diameter",
    .center = NO_CENTER,
    .aggregate = MAXIMUM,
    .cost.power = 1,
    .measure = measure_farthest,
    .measure_greatest = measure_diameter,
    .solve = solve_diameter,
    .write_program = write_diameter_program,
};
