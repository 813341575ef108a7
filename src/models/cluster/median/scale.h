// Bounds work in floats, on costs that are scaled to lie near 1.
#pragma once

#include "models/cluster/instance.h"

// A plan may fall to this share of the one that its scale was chosen for.
#define LEAST_SCALED 1e-4

// What brings the plan's mean cost of a row near 1.
double scale_for(const Problem *problem, const Plan *plan);
// Whether the plan has become so cheap, as by losing a huge distance, that a bound in this scale
// could not tell its costs apart.
bool is_outscaled(const Problem *problem, const Plan *plan, double scale);
// The scaled value below which a plan is better than one of this objective.
double cutoff_below(const Problem *problem, double scale, double objective);
// What a scaled bound proves.
double unscaled_bound(const Problem *problem, double scale, double bound);
