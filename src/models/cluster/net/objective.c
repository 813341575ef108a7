// The least sum of distances to facilities that may stand anywhere on a net.
#include "models/cluster/objective.h"
#include "locate.h"
#include "models/cluster/value.h"
#include "program.h"
#include "solve.h"

static void measure_from(const Instance *instance, Point point, double *distances)
{
    for (size_t row = 0; row < instance->rows; row++)
        distances[row] = length_of(minus(point_among(&instance->places.points, row), point),
                                   instance->net->metric);
}

static void measure_from_best_spot(const Instance *group, size_t center, double *distances)
{
    (void)center;
    measure_from(group, center_of(group).point, distances);
}

// The search needs no last digits.
static void measure_around(const Instance *instance, const size_t *members, size_t count,
                           double *distances)
{
    Instance group = group_instance(instance, members, count, NONE);
    const Customers customers = customers_of(&group);
    measure_from(instance,
                 point_at(instance->net, locate(instance->net, &customers, NOWHERE, 1e-6).spot),
                 distances);
    instance_free(&group);
}

const Objective NET_OBJECTIVE = {
    .name = "net_median",
    .center = NET_CENTER,
    .aggregate = SUM,
    .cost.power = 1,
    .measure = measure_from_best_spot,
    .measure_around = measure_around,
    .solve = solve_net,
    .write_program = write_net_program,
    .may_relax_k = true,
};
