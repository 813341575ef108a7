// The state of the search for the best group of one size.
#pragma once

#include "pricing.h"

enum { LINE_UNIT = 16 };

// A partial group, and the rows that may still join it.
typedef struct {
    PartialGroup partial;
    Ranked *candidates; // the key is minus the most that one can add
    size_t count;
    bool *is_candidate;
} Level;

typedef struct {
    Pricer *pricer;
    size_t size;
    // Partial groups that have one of these have been searched. No decision names them.
    uint32_t *excluded;
    size_t excluded_count;
    Ranked *room;
    int32_t *lines; // room for each row's ticks to the candidates, and LINE_UNIT more
    double work;
} PricingTree;

static inline size_t vacancies(const PricingTree *tree, const Level *level)
{
    return tree->size - level->partial.count;
}

// Lists those of the candidates that are not yet pruned.
static inline void keep_candidates(Level *level, const Ranked *candidates, size_t count)
{
    level->count = 0;
    for (size_t a = 0; a < count; a++)
        if (level->is_candidate[candidates[a].index])
            level->candidates[level->count++] = candidates[a];
}
