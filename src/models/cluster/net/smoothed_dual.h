// The Lagrangian relaxation on a sample of spots. Each customer pays a price to any facility that
// serves it, and facilities of each kind spread over the spots where they earn nearly most.
#pragma once

#include "models/cluster/kinds.h"
#include "pricing.h"

// A spot, and the customers who could pay there.
typedef struct {
    Spot spot;
    uint32_t *rows;
    float *costs;
    uint8_t *bands; // of their last bids
    size_t count;
    double width;  // of those bands
    size_t tenant; // the kind of a facility that stays here, or NONE
} Stall;

typedef struct {
    const Problem *problem;
    Kinds kinds;
    double *counts; // of each kind, the most facilities that a good plan has
    double scale;   // of the stalls' costs
    double *prices, *demands;
    Stall *stalls;
    size_t stall_count, arc_count;

    // What solve_smoothed_dual finds.
    double *earnings; // for each stall and kind
    float *cuts;      // likewise, as the tally gives them
    double *levels;   // for each kind its fee, or its greatest earnings if those are more
    double *draws;    // for each kind, the facilities that a unit of appeal draws
    double blur;
    double *covers; // how many facilities serve each customer
} Market;

// The prices are left to the caller.
Market new_smoothed_dual(const Problem *problem, double objective);
void smoothed_dual_free(Market *market);

// Replaces the stalls. No price may then pass its horizon. The plan's groups speed this up.
void set_stalls(Market *market, const Spot *spots, size_t count, const double *horizons,
                const Buckets *groups, const Budget *budget);
// Facilities go to stalls that earn up to a few times `blur` less than the best.
void solve_smoothed_dual(Market *market, double blur, size_t threads);
// How many facilities of the kind have gone to the stall, but for a tenant.
double facilities_at(const Market *market, size_t stall, size_t kind);
// How much less than its level a stall earns, with the kind that suits it best.
double shortfall_of(const Market *market, size_t stall);

// Looks for spots that earn more than the levels less the margin.
Survey survey_market(const Market *market, double margin, double tolerance, const Budget *budget);
// The bound on all plans, if no spot earns more than this above the levels.
double bound_of(const Market *market, double excess);
