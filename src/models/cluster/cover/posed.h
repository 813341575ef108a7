// From the user's problem to a covering problem, and back.
#pragma once

#include "models/cluster/covering/problem.h"

typedef struct {
    const Instance *instance;
    Subset centers; // all, or a sample that covers what they do
    bool has_all_centers;
    Coverage coverage;
    double *fees;
    CoverProblem problem; // which points into this
    double baseline; // the value of a selection less this is what the user sees, or its negation
    double grain;    // of all values; 0 if none is known
    bool is_unicost_set_cover;
} PosedCover;

// Takes a sample of the centres if all have more than so many pairs. Returns those of the start,
// which may be no plan.
Subset pose_cover(PosedCover *posed, const Instance *instance, const Plan *start,
                  double most_pairs);
// What duals for a sample of the centres prove for all; NaN if there is no time to look at all.
double bound_for_all_centers(const PosedCover *posed, const double *duals, const Budget *budget);
void posed_cover_free(const PosedCover *posed);
// Each row is with its nearest centre, if any covers it.
Plan plan_of_selection(const PosedCover *posed, const Selection *selection);
