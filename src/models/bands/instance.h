// The price-band problem; which price a band may have at an offset, and which offset bands need.
#pragma once

#include "base/base.h"

// The prices (n * step + ending) / scale. With whole numbers there, they are exact decimals.
typedef struct {
    double step, ending, scale; // a step of 0 allows any price
} Grid;

typedef struct {
    bool is_bounded, is_relative;
    bool may_overlap;  // a dearer row may get a lower price
    double max_offset; // NaN for none
    Grid grid;
    double ceiling; // on every price
    double target;
} PriceRules;

// Rows are in order of price.
typedef struct {
    const PriceRules *rules;
    const double *prices, *weights;
    size_t rows, k;
} Instance;

// All that matters of a group of rows.
typedef struct {
    double low, high; // old prices
    double weight;
} Band;

Grid grid_of(double step, double ending);
// The allowed price at or below this one, which may be negative; and the one after that.
double grid_floor(const Grid *grid, double price);
double grid_next(const Grid *grid, double price);

static inline double offset_of(const PriceRules *rules, double old, double price)
{
    return rules->is_relative ? (price - old) / old : price - old;
}

// The dearest and the cheapest that a row may become, but for --bounded.
static inline double highest_for(const PriceRules *rules, double old, double offset)
{
    const double reach = MIN(old + offset * (rules->is_relative ? old : 1), rules->ceiling);
    return rules->grid.step > 0 ? grid_floor(&rules->grid, reach) : reach;
}

static inline double lowest_for(const PriceRules *rules, double old, double offset)
{
    return MAX(old - offset * (rules->is_relative ? old : 1), 0);
}

// The band's highest price within the offset, or NaN if it has none.
double top_price(const PriceRules *rules, Band band, double offset);
// Decimals are not exact in binary, so a few units in the last place are forgiven.
bool meets_target(const PriceRules *rules, long double revenue);
// Infinite if no offset will do.
double least_offset(const PriceRules *rules, const Band *bands, size_t count);

// The least number from 0 that passes a test which all greater ones pass too; infinite if none
// does.
double least_passing(bool (*passes)(const void *context, double value), const void *context);
