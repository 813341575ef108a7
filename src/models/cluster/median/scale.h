// What both Lagrangian bounds share: costs scaled to lie near 1, for floats, and the first duals.
#pragma once

#include "methods/bound.h"
#include "models/cluster/instance.h"

// A plan may fall to this share of the one that its scale was chosen for.
#define LEAST_SCALED 1e-4

// What brings the plan's mean cost of a row near 1.
double scale_for(const Instance *instance, const Plan *plan);
// Whether the plan has become so cheap, as by losing a huge distance, that a bound in this scale
// could not tell its costs apart.
bool is_outscaled(const Instance *instance, const Plan *plan, double scale);
// The scaled value below which a plan is better than one of this objective.
double cutoff_below(const Instance *instance, double scale, double objective);
// Adds what a scaled bound on the plans below the cutoff proves.
void add_scaled_bound(Bound *bound, const Instance *instance, double scale, double scaled,
                      double cutoff);

// Duals and step scales that suit the plan, with costs so scaled.
void guess_duals(const Instance *instance, const Plan *plan, double scale, double *duals,
                 double *step_scales);
