// What a plan's rows show of the objective that it was solved for.
#pragma once

#include "plan.h"

typedef struct {
    const char *name;
    double value; // NaN for a part with no plan
} Measure;

// Whether the distances of a plan of capclust are each row's to the farthest of its group.
bool has_diameters(const Plan *plan, const Part *part);
// The objective with the solver's default options.
Measure usual_measure(const Plan *plan, const Part *part);
// What this objective measures in the plan, or NULL if the rows do not lead to it.
const char *explain_objective(const Plan *plan, const Part *part, double objective);
// Allows for the few --digits that the written number may show.
bool agrees(double written, double computed);
