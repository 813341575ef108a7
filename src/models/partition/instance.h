// What is to be split, and into what.
#pragma once

#include "geo/distances.h"
#include "size_rule.h"

#include <float.h>

// A row's group, from 0. The rows left out are a group too, numbered k, which costs nothing.
typedef uint32_t Label;
#define UNPLACED UINT32_MAX

typedef struct {
    const Distances *distances;
    size_t rows, k;
    size_t slots;      // k, and one more if rows may be left out
    const Size *sizes; // for each slot; some plan meets them
    bool maximize;
    bool is_estimated; // groups are so large that the search only estimates what a plan costs
    // For each exponent of a distance, the factor by which the search sees it; NULL for 1.
    const double *squeezes;
} Instance;

// Less is better, and a plan with an unreachable pair is worst.
static inline double badness(const Instance *instance, double objective)
{
    return instance->maximize && objective <= DBL_MAX ? -objective : objective;
}

// Whether no plan can have an objective below zero, and zero is the aim.
static inline bool aims_at_zero(const Instance *instance)
{
    return !instance->maximize && !instance->distances->matrix.has_negatives;
}
