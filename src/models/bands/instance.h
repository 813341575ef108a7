// The price-band problem; which price a band may have at an offset, and which offset bands need.
#pragma once

#include "grid.h"

#include <math.h>

// Beyond any offset that can matter, and small enough to multiply by a price.
static const double BOUNDLESS = 1e150;

// Of a new price.
typedef struct {
    double floor, ceiling;
} PriceLimits;

static const PriceLimits NO_PRICE_LIMITS = {-INFINITY, INFINITY};

// The most that a price may move in one direction: the amount, plus the share of the old price.
typedef struct {
    double amount, share;
} Change;

typedef struct {
    bool is_bounded, is_relative;
    bool may_overlap;  // a dearer row may get a lower price
    bool leaves_out;   // a row that no allowed price fits keeps its own
    double max_offset; // NaN for none
    Grid grid;
    PriceLimits limits; // on every price
    Change max_up, max_down;
    double target, cap; // the least and the most revenue
} PriceRules;

static const PriceRules NO_PRICE_RULES = {.max_offset = NAN,
                                          .limits = {0, INFINITY},
                                          .max_up = {INFINITY, 0},
                                          .max_down = {INFINITY, 0},
                                          .cap = INFINITY};

// Rows are in order of price.
typedef struct {
    const PriceRules *rules;
    const double *prices, *weights;
    size_t rows, k;
    // Each row's own, or NULL. The judge gets the user's floors and ceilings. The search does not
    // read max_up and max_down, and gets them folded into these.
    const PriceLimits *limits;
} Instance;

// All that matters of a group of rows.
typedef struct {
    double low, high; // old prices
    double weight;
    PriceLimits limits;
} Band;

static inline PriceLimits limits_at(const PriceLimits *limits, size_t index)
{
    return limits ? limits[index] : NO_PRICE_LIMITS;
}

static inline PriceLimits tighter(PriceLimits a, PriceLimits b)
{
    return (PriceLimits){MAX(a.floor, b.floor), MIN(a.ceiling, b.ceiling)};
}

static inline Band band_of_row(const Instance *instance, size_t row)
{
    return (Band){instance->prices[row], instance->prices[row], instance->weights[row],
                  limits_at(instance->limits, row)};
}

static inline Band joined_bands(Band a, Band b)
{
    return (Band){MIN(a.low, b.low), MAX(a.high, b.high), a.weight + b.weight,
                  tighter(a.limits, b.limits)};
}

// Where dearer bands never get lower prices, a floor holds for all that follow, and a ceiling for
// all before.
void pass_on_limits(Band *bands, size_t count);

static inline double offset_of(const PriceRules *rules, double old, double price)
{
    return rules->is_relative ? (price - old) / old : price - old;
}

static inline double reach_of(const PriceRules *rules, double old, double offset)
{
    return offset * (rules->is_relative ? fabs(old) : 1);
}

// The dearest allowed price for a row, and what no price may be under; but for --bounded.
static inline double highest_for(const PriceRules *rules, double old, PriceLimits limits,
                                 double offset)
{
    const double most =
        MIN(old + reach_of(rules, old, offset), MIN(limits.ceiling, rules->limits.ceiling));
    return grid_is_discrete(&rules->grid) ? grid_floor(&rules->grid, most) : most;
}

static inline double lowest_for(const PriceRules *rules, double old, PriceLimits limits,
                                double offset)
{
    return MAX(old - reach_of(rules, old, offset), MAX(limits.floor, rules->limits.floor));
}

// The band's highest and lowest price within the offset, or NaN if it has none.
double top_price(const PriceRules *rules, Band band, double offset);
double bottom_price(const PriceRules *rules, Band band, double offset);

// Decimals are not exact in binary, so both forgive a few units in the last place.
bool meets_target(const PriceRules *rules, long double revenue);
bool meets_cap(const PriceRules *rules, long double revenue);

// Whether the revenues that given bands can bring may skip all that the rules allow.
static inline bool has_holes(const PriceRules *rules)
{
    return isfinite(rules->cap) && grid_is_discrete(&rules->grid);
}

// Infinite if no offset will do. Where there are holes, it is only a bound.
double least_offset(const PriceRules *rules, const Band *bands, size_t count);

// The least number from 0 that passes a test which all greater ones pass too; infinite if none
// does.
double least_passing(bool (*passes)(const void *context, double value), const void *context);
