// What groups and plans cost, in full precision.
#pragma once

#include "instance.h"

// The problem of these rows alone, with this centre, if it is a site, as its only one.
Problem group_problem(const Problem *problem, const size_t *members, size_t count, size_t center);
// Gives each member's distance: to the centre, to the mean, or for the diameter to the farthest
// other. Returns the group's cost without its fee. `distances` and `mean` may be NULL.
double measure_group(const Problem *problem, const size_t *members, size_t count, size_t center,
                     double *distances, double *mean);
// Sets the plan's objective. `costs`, for each group, may be NULL; they have their fees, but for
// the diameter.
void value_plan(const Problem *problem, Plan *plan, double *costs);
// A member near the middle, judging by a sample. It is the median if the group is no larger.
size_t central_row(const Problem *problem, const size_t *members, size_t count, size_t sample);
