// Bounds what a lot can save when only its first sizes are fixed: each branch may fill in the open
// ones as it likes. A strip is a block of branches with one multiplier; it is dropped as soon as
// none of them could save anything with it.
#pragma once

#include "pricing.h"

// Any other norm is bounded by a multiple of the nearest of these.
typedef enum { SUM, SQUARES, LARGEST } Kind;

typedef struct {
    size_t block;
    float multiplier;
} Strip;

typedef struct {
    const Instance *instance;
    Kind kind;
    float scale; // that multiple
    float under, over;
    float size_dual, lot_dual; // only a sum can take the total dual size by size
    size_t order[MOST_SIZES];  // in which sizes are fixed
    float *demand;             // in that order
    Strip *strips;
    size_t strip_count;
    float *gains; // the most that each branch could save
    // For each strip, rows of a block: the duals, and then after each depth the least for the rest.
    float *tables;
} CompletionBound;

// The strips that are left at one depth, and their terms so far.
typedef struct {
    size_t *strips, count;
    float *partials;
} Level;

CompletionBound completion_bound_of(const Pricer *pricer);
// False if there would be more than `most`, or the budget ended first.
bool lay_strips(CompletionBound *completion, const Pricer *pricer, double most,
                const Budget *budget);
// Fixes the size at this depth, and returns the most that a lot could then save.
double fix_size(const CompletionBound *completion, size_t depth, int64_t count, int64_t pieces,
                Level *levels);
// The most that any lot could save, with all sizes open but the first.
double highest_saving(const CompletionBound *completion);
void completion_bound_free(const CompletionBound *completion);
