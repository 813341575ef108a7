// The Lagrangian relaxation, on a sample of spots. With a dual u_i on "customer i is served once",
// a facility of some kind saves at the spot p
//     S(p) = max { sum_i (u_i - cost_ip) x_i : sum_i demand_i x_i <= capacity, 0 <= x_i <= 1 }
//     L(u) = sum_i u_i - sum over the kinds of count * max(max_p S(p) - fee, 0)
// The greatest of S(p) and the fee is the kind's level. That maximum is smoothed (Nesterov, 2005):
// facilities spread over the samples that save nearly most, which gives L a gradient.
#pragma once

#include "models/cluster/kinds.h"
#include "pricing.h"

// A spot, and the customers who could have a profit there.
typedef struct {
    Spot spot;
    uint32_t *rows;
    float *costs;
    uint8_t *bands; // of their last profits
    size_t count;
    double width;      // of those bands
    size_t fixed_kind; // the kind of a facility that stays here, or NONE
} Sample;

typedef struct {
    const Instance *instance;
    Kinds kinds;
    double *counts; // of each kind, the most facilities that a good plan has
    double scale;   // of the samples' costs
    double *duals, *demands;
    Sample *samples;
    size_t sample_count, arc_count;

    // What solve_smoothed_dual finds.
    double *savings;   // for each sample and kind
    float *thresholds; // likewise, as the histogram gives them
    double *levels;    // for each kind its fee, or its greatest savings if those are more
    double *draws;     // for each kind, the facilities that a unit of softmax weight draws
    double smoothing;
    double *covers; // how many facilities serve each customer
} SmoothedDual;

// The duals are left to the caller.
SmoothedDual new_smoothed_dual(const Instance *instance, double objective);
void smoothed_dual_free(SmoothedDual *smoothed);

// Replaces the samples. No dual may then pass its horizon. The plan's groups speed this up.
void set_samples(SmoothedDual *smoothed, const Spot *spots, size_t count, const double *horizons,
                 const Buckets *groups, const Budget *budget);
// Facilities go to samples that save up to a few times `smoothing` less than the best.
void solve_smoothed_dual(SmoothedDual *smoothed, double smoothing, size_t threads);
// How many facilities of the kind have gone to the sample, but for a fixed kind.
double facilities_at(const SmoothedDual *smoothed, size_t sample, size_t kind);
// How much less than its level a sample saves, with the kind that suits it best.
double shortfall_of(const SmoothedDual *smoothed, size_t sample);

// Looks for spots that save more than the levels less the margin.
PricedSpots price_all_spots(const SmoothedDual *smoothed, double margin, double tolerance,
                            const Budget *budget);
// The bound on all plans, if no spot saves more than this above the levels.
double bound_at_duals(const SmoothedDual *smoothed, double excess);
