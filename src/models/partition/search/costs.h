// Distances as the search sees them: symmetric 32-bit integers, to be minimised. Sums of integers
// never drift, and sixteen fit in a vector.
#pragma once

#include "base/sort.h"
#include "methods/budget.h"
#include "models/partition/instance.h"

typedef int32_t Cost;

enum {
    LINK_LIMIT = 1 << 27, // on a row's costs to a whole group, so that a few such sums fit a Cost
    BARRED = 1 << 30,
    ROW_PADDING = 64, // rows are a multiple of this long, so that loops have no remainder
};

// A bundle is one row, or in a coarse model a run of rows that count as being in one place.
typedef struct {
    const Instance *instance;
    size_t bundles, stride;
    size_t *first_row; // of each bundle, and the end of the last
    size_t *bundle_of; // each row
    Cost *matrix;      // NULL if it would be too large: rows are then computed as needed
    double scale, ceiling;
} Costs;

// Room for a row that is not stored.
typedef struct {
    double *distances;
    Cost *costs;
} RowBuffer;

// Distances above the ceiling count as the ceiling, and infinite ones as that much against a plan.
// If the budget runs out meanwhile, the costs are good for nothing but to be freed.
Costs exact_costs(const Instance *instance, double ceiling, const Budget *budget);
// The rows are taken in the buckets' order, and costs are means over pairs of members.
Costs coarse_costs(const Instance *instance, double ceiling, const Buckets *bundles,
                   const Budget *budget);
void costs_free(Costs *costs);

RowBuffer row_buffer(const Costs *costs);
void row_buffer_free(RowBuffer *buffer);
const Cost *compute_cost_row(const Costs *costs, size_t bundle, RowBuffer *buffer);

static inline const Cost *cost_row(const Costs *costs, size_t bundle, RowBuffer *buffer)
{
    return costs->matrix ? costs->matrix + bundle * costs->stride
                         : compute_cost_row(costs, bundle, buffer);
}

static inline bool is_coarse(const Costs *costs)
{
    return costs->bundles < costs->instance->rows;
}

// A multiple of the unit, but not of eight units, for then a column would crowd into a few sets of
// the cache.
static inline size_t padded_length(size_t length, size_t unit)
{
    const size_t units = (length + unit - 1) / unit;
    return (units + (units % 8 == 0)) * unit;
}

// Changes no stride, but tells the compiler that it is one.
static inline size_t whole_vectors(size_t stride)
{
    return stride / ROW_PADDING * ROW_PADDING;
}
