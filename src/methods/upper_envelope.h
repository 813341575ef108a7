// The highest of the lines in a sliding window, in constant time on average.
#pragma once

#include "base/base.h"

#define NO_LINE UINT32_MAX

// Line i passes through (anchors[i], heights[i]) with slopes[i], or is absent if its height is
// minus infinity. Query j is for the lines from first[j] to before end[j], at xs[j]. Slopes and
// both ends of the window never fall, and xs move one way.
typedef struct {
    const double *slopes, *anchors, *heights, *xs;
    const uint32_t *first, *end;
} Lines;

typedef struct {
    double slope, intercept;
    uint32_t line;
} Facet;

typedef struct {
    Facet *facets;
    size_t count, capacity, best;
} Hull;

typedef struct {
    Lines lines;
    size_t last_query;
    size_t split, added; // the hull has the lines between these
    Hull hull;
    uint32_t *older; // for each query, the best of its lines before the split
} Envelope;

// Keeps the memory of the last use. No anchors are all zeros.
void envelope_start(Envelope *envelope, Lines lines, size_t last_query);
// Queries come in order, and need only the heights of their window and before. May be NO_LINE.
uint32_t envelope_best(Envelope *envelope, size_t query);
void envelope_free(Envelope *envelope);
