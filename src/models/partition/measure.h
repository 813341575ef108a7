// What a plan costs, from the distances themselves and with none of the search's tables.
#pragma once

#include "base/sort.h"
#include "instance.h"

typedef struct {
    double objective;
    double *row_costs; // each row's distances to its group; NaN for a row left out
    double *group_costs, *diameters;
} Report;

// Labels from `groups` up are in no group.
Buckets members_of(const Label *labels, size_t rows, size_t groups);
Report assess_plan(const Distances *distances, const Label *labels, size_t groups, size_t threads);
void report_free(Report *report);

double objective_of(const Problem *problem, const Label *labels, size_t threads);
