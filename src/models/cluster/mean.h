// Distances to a group's mean, for the search. On a sphere, the mean is lifted to the surface.
#pragma once

#include "instance.h"

// For an Objective's `measure_around` and `measure`.
void measure_from_mean_of(const Instance *instance, const size_t *members, size_t count,
                          double *distances);
void measure_from_mean(const Instance *group, size_t center, double *distances);
