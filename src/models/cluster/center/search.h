// The search on the radius: walkers seek covers at ever smaller radii, side by side.
#pragma once

#include "models/cluster/covering/weighting.h"

typedef struct {
    Walker walker;
    double radius; // of the best centres that it has had, on the sample
    Subset best;
    double leap;
} RadiusWalker;

typedef struct {
    const Instance *instance;
    Subset rows, centers;               // the sample, in arrays with room for all
    size_t *row_places, *center_places; // in that, or NONE
    RadiusWalker *walkers;
    size_t walker_count;
} RadiusSearch;

// Takes over the rows, which are as spread_rows gives them.
RadiusSearch new_radius_search(const Instance *instance, Subset rows, const Plan *plan, Rng *rng,
                               const Budget *budget);
void radius_search_free(const RadiusSearch *search);
// Each walker gets so much work, unless the plan's radius comes down to `enough`.
void search_radius(RadiusSearch *search, double work, double enough, const Budget *budget,
                   Plan *best);
