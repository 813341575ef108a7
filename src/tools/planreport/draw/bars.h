// A bar for each group.
#pragma once

#include <math.h>

#include "tools/planreport/report.h"

// Any array but the values may be NULL, and any entry NaN.
typedef struct {
    const char *name;
    const double *values;
    const double *highs, *lows; // its limits
    const double *before;       // in the start
} Series;

typedef struct {
    const char *noun, **names; // what a bar stands for, and what each is called
    const Look *looks;         // may be NULL
    size_t count;
} Bars;

static inline double entry_of(const double *values, size_t bar)
{
    return values ? values[bar] : NAN;
}

// Such as "Ann: 12, allowed 10 to 14".
const char *bar_hint(const Bars *bars, const Series *series, size_t bar);
bool is_beyond_limits(const Series *series, size_t bar, double value);
// A chart for each of one or two series, side by side.
Picture draw_bars(const Bars *bars, const Series *series, size_t series_count, const char *caption);
