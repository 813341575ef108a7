// The rows' costs at the centres that may matter to them. Rows come in blocks of neighbours, which
// vector code takes at once, and blocks in tiles. A centre's column has only the tiles within whose
// horizon it lies, and most of their blocks are too far from it to need a look.
#pragma once

#include "base/rng.h"
#include "base/sort.h"
#include "methods/budget.h"
#include "models/cluster/median/network.h"

enum { BLOCK = 16, TILE_BLOCKS = 8, TILE = BLOCK * TILE_BLOCKS };

// Costs are scaled and rounded down. The places after the last row cost the ceiling.
typedef struct {
    float costs[TILE];
    float floors[TILE_BLOCKS]; // the least distance in each block
    uint32_t first_block;
} Tile;

typedef struct {
    Tile *tiles; // NULL for a column that is not stored
    size_t count;
} Column;

// A distance here is a scaled cost times its place's factor, so that neighbours have it alike.
typedef struct {
    const Instance *instance;
    size_t centers, tiles, blocks, places;
    size_t *row_at;     // each place's
    double scale, unit; // from costs, and from true distances
    float ceiling;      // on costs; a plan with such a one is of no interest
    float *distance_factors;
    float *horizons;     // of each tile: no centre that lacks it is as near
    float *row_horizons; // the same for each row, as a cost
    Column *columns;
    double mean_tiles; // in a column
    size_t *sample,
        sample_count;  // of the centres; all, unless large groups have many that are alike
    Buckets residents; // of each place: the centres to which it is nearest

    // For points, whose far tiles need not be measured; else NULL.
    Distances *tile_places;
    double *lows, *highs; // their boxes, axis by axis
    double *cost_factors; // of each place's true distance
} CostTable;

// Only lays the table out. The plan's objective must be above 0.
CostTable new_cost_table(const Instance *instance, const Plan *plan, Rng *rng);
void cost_table_free(const CostTable *table);
// What it takes to measure a column, in looks at a block.
double column_work(const CostTable *table);
// The same for those of these that are not stored.
double measuring_work(const CostTable *table, Centers centers);
// Finds the residents, and stores the sample if it fits. False if the budget ended first.
bool fill_cost_table(CostTable *table, const Budget *budget);
// Stores these columns; if `must` is false, only where all of them fit.
void store_columns(CostTable *table, Centers centers, bool must, const Budget *budget);
// Moves the horizons out if they hold any of these duals back. No column is then stored.
bool widen_horizons(CostTable *table, const double *duals);

// The stored column, or else one that is measured into the room, which has space for all tiles.
Column column_of(const CostTable *table, size_t center, Tile *room);

// How far the block's rows get for these amounts, one for each.
float reach_of(const CostTable *table, size_t block, const float *amounts);

typedef struct {
    const float *costs;
    size_t block;
} BlockCosts;

// Lists the blocks whose reach may get to the column's centre, and returns their number.
size_t blocks_in_reach(Column column, const float *reaches, BlockCosts *blocks);

static inline double scaled_fee(const CostTable *table, size_t center)
{
    return table->scale * fee_of(table->instance, center);
}
