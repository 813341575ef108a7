// What a plan costs, as the search works it out: from the distances, in full precision.
#pragma once

#include "base/sort.h"
#include "instance.h"

typedef struct {
    double objective;
    double *group_costs;
    double farthest; // of any two rows in a group
} Report;

// Labels from `groups` up are in no group.
Buckets members_of(const Label *labels, size_t rows, size_t groups);
Report assess_plan(const Distances *distances, const Label *labels, size_t groups, size_t threads);
void report_free(Report *report);

// Whether the true objective would take too long to find again and again.
bool has_huge_groups(const Instance *instance);
double objective_of(const Instance *instance, const Label *labels, size_t threads);
