// The capacitated centred clustering problem: the least sum of distances to the groups' means.
#include "models/cluster/objective.h"

#include "models/cluster/mean.h"
#include "planar_bound.h"
#include "solve.h"

const Objective CENTROID_OBJECTIVE = {
    .name = "centroid",
    .center = MEAN_CENTER,
    .aggregate = SUM,
    .cost.power = 1,
    .measure = measure_from_mean,
    .measure_around = measure_from_mean_of,
    .solve = solve_centroid,
    .root_bound = planar_bound,
    .may_relax_k = true,
    .coarsened_as = &MEDIAN_OBJECTIVE,
};
