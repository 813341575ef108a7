// The lots that the search works with, and a table of what each costs each branch at one total
// dual. With the total thus dualised, choosing k lots is the p-median problem; or where lots
// have fees, uncapacitated facility location with at most k.
#pragma once

#include "methods/lanes.h"
#include "models/lots/instance.h"

// Entries are floats, for twice the speed. They count from a typical cost of the branch and are
// rounded down, so bounds from them are both sharp and true. The padding is 0.
typedef struct {
    const Instance *instance;
    size_t threads;
    Lots lots;
    double total_dual;
    double *bases;
    double offset; // the sum of the bases, less the total times its dual
    float *rows;
    double *fees; // of each lot, at the lot dual that its row has
    // The duals of the branches, in full, for which those lot duals are best; NULL for lot duals
    // of 0.
    double *guide;
} Core;

Core new_core(const Instance *instance, size_t threads);
void core_free(Core *core);
// Fills the table anew; the bases become the least costs with these of its lots.
void core_set_total_dual(Core *core, double total_dual, const size_t *typical, size_t count);
// Takes over a guide, and fills the table anew.
void core_set_guide(Core *core, double *guide);
// Takes over the lots in place of its own, at the same total dual and bases.
void core_set_lots(Core *core, Lots lots);

static inline const float *core_row(const Core *core, size_t lot)
{
    return core->rows + lot * core->instance->stride;
}

// The greatest sum of rounding errors, as a share of the sum of magnitudes.
double summing_error(size_t stride);
double sum_of_least(const float *a, const float *b, size_t stride);
void keep_least(float *least, const float *row, size_t stride);
// Each branch's least entry among these lots; infinite for none.
void least_among(const Core *core, const size_t *lots, size_t count, float *least);
double fees_of(const Core *core, const size_t *lots, size_t count);
// About the least cost that these lots could have within the total; never much above it.
double dualized_value(const Core *core, const size_t *lots, size_t count);

// Adds up a block, in an order that suits any width of vector.
INLINE float add_lanes(const float *lanes)
{
    float sixteen[16];
    for (size_t i = 0; i < 16; i++)
        sixteen[i] = (lanes[i] + lanes[i + 16]) + (lanes[i + 32] + lanes[i + 48]);
    return add_sixteen(sixteen);
}
