// Local search among centres with no capacity: opens one, closes one, or both (Teitz and Bart,
// 1968). One pass over the rows near a centre rates its swap with each open one (Whitaker, 1983).
#pragma once

#include "cost_table.h"
#include "models/cluster/median/network.h"

// The rows of a block that one centre serves, and what they would lose without it.
typedef struct {
    uint32_t center;
    double loss;
} ServedRows;

// Either may be NONE.
typedef struct {
    size_t opened, closed;
} Swap;

// The open centres that have a tile.
typedef struct {
    struct {
        const Tile *tile;
        uint32_t center;
    } * items;
    size_t count, capacity;
} Servers;

// It only reads the table, so that several may share one.
typedef struct {
    const CostTable *table;
    size_t *open, open_count;
    Servers *tile_servers;
    Column *columns; // of the open centres; its own where the table stores none
    bool *owns_column;
    size_t *place_in_open; // for each centre, or NONE
    double value, work;    // scaled; and in looks at a block

    float *firsts, *seconds; // each place's two least costs
    uint32_t *servers;       // and the centre of the first, or the number of centres for none
    float *reaches;          // each block's, for its second costs
    ServedRows *served_rows; // BLOCK for each block
    uint8_t *served_counts;
    double *losses;          // what closing each open centre would cost, less its fee
    size_t cheapest;         // to close
    size_t *cheapest_in_run; // of the open centres; NONE where that has changed

    // A centre is tried again only once the costs at its home have changed.
    bool *may_join_queue; // candidates that are not in it
    size_t *queue, queue_start, queue_count;
    Swap *journal;
    size_t journal_count, journal_capacity;
    Tile *room;
    BlockCosts *blocks;
    uint32_t *relieved;
    double *reliefs;
} Interchange;

Interchange new_interchange(const CostTable *table);
void interchange_free(const Interchange *interchange);

// Starts again from these, of which there are from 1 to k.
void open_centers(Interchange *interchange, Centers centers);
// Makes swaps until none gains.
void interchange_descend(Interchange *interchange, Centers candidates, const Budget *budget);
// Forces a candidate open, descends, and goes back if that is worse; again and again, for so much
// work.
void shake_centers(Interchange *interchange, Centers candidates, double work, Rng *rng,
                   const Budget *budget);
// That of the open centres, or none if they leave a row beyond its horizon.
Plan open_plan(const Interchange *interchange);
