// What groups and plans cost, as the search works it out, in full precision.
#pragma once

#include "instance.h"

// The problem of these rows alone, with this centre, if it is a site, as its only one.
Instance group_instance(const Instance *instance, const size_t *members, size_t count,
                        size_t center);
// Returns the group's cost without its fee, and gives each member's distance unless that is NULL.
double measure_group(const Instance *instance, const size_t *members, size_t count, size_t center,
                     double *distances);
// Sets the plan's objective. `costs`, for each group, may be NULL; they have their fees if
// the objective is a sum.
void value_plan(const Instance *instance, Plan *plan, double *costs);
// For assertions: whether the objective that was kept up to date is the true one.
bool has_its_value(const Instance *instance, const Plan *plan);
// A member near the middle, judging by a sample. It is the median if the group is no larger. If
// only the farthest row matters, it is always the best.
size_t central_row(const Instance *instance, const size_t *members, size_t count, size_t sample);
