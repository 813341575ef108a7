// Every row's cost at every centre. The rows come in blocks of neighbours, so that vector code can
// take a block at once, and most blocks are too far from a centre to need a look.
#pragma once

#include "base/rng.h"
#include "methods/budget.h"
#include "models/cluster/instance.h"

enum { BLOCK = 16 };

// Costs are scaled and rounded down. The places after the last row cost the ceiling.
typedef struct {
    const Instance *instance;
    size_t centers, blocks, places;
    size_t *row_at; // each place's
    double scale;
    float ceiling;           // on costs; a plan with such a one is of no interest
    float *costs;            // centre by centre
    float *distance_factors; // turn each place's costs into distances, which neighbours have alike
    float *floors;           // centre by centre, the least such distance in each block
    size_t *homes;           // each centre's nearest place
} CostTable;

// Whether no capacity can matter, and there is room and time for the table.
bool suits_cost_table(const Instance *instance, const Budget *budget);
// It has no costs if the budget ended first. The plan's objective must be above 0.
CostTable new_cost_table(const Instance *instance, const Plan *plan, Rng *rng,
                         const Budget *budget);
void cost_table_free(const CostTable *table);

// How far the block's rows get for these amounts, one for each.
float reach_of(const CostTable *table, size_t block, const float *amounts);
// Lists the blocks whose reach may get to the centre, and returns their number.
size_t blocks_in_reach(const CostTable *table, size_t center, const float *reaches,
                       uint32_t *blocks);

static inline const float *costs_in(const CostTable *table, size_t center, size_t block)
{
    return table->costs + center * table->places + block * BLOCK;
}

static inline double scaled_fee(const CostTable *table, size_t center)
{
    return table->scale * fee_of(table->instance, center);
}
