// The least sum of distances to facilities that may stand anywhere on a net.
#include "models/cluster/objective.h"
#include "locate.h"
#include "program.h"
#include "solve.h"

static void measure_from_best_spot(const Instance *group, size_t center, double *distances)
{
    (void)center;
    const Point best = center_of(group).point;
    for (size_t row = 0; row < group->rows; row++)
        distances[row] =
            length_of(minus(point_among(&group->places.points, row), best), group->net->metric);
}

const Objective NET_OBJECTIVE = {
    .name = "net_median",
    .center = NET_CENTER,
    .aggregate = SUM,
    .cost.power = 1,
    .measure = measure_from_best_spot,
    .solve = solve_net,
    .write_program = write_net_program,
    .may_relax_k = true,
};
