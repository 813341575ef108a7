// k-means: the least sum of squared distances to the groups' means.
#include "models/cluster/objective.h"

#include "models/cluster/mean.h"
#include "models/rules/enumeration.h"
#include "solve.h"

// Only the solver for rules can enumerate.
static bool keeps_rules(const Instance *instance, bool wants_proof)
{
    return limits_only_sizes(instance) && !(wants_proof && instance->rows <= MOST_ENUMERATED);
}

const Objective KMEANS_OBJECTIVE = {
    .name = "kmeans",
    .center = MEAN_CENTER,
    .weighs_means = true,
    .aggregate = SUM,
    .cost = {.power = 2, .unit = 1, .cap = INFINITY},
    .measure = measure_from_mean,
    .measure_around = measure_from_mean_of,
    .solve = solve_kmeans,
    .keeps_rules = keeps_rules,
    .seeded_by = &CENTROID_OBJECTIVE,
};
