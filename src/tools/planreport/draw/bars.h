// A bar for each group.
#pragma once

#include "tools/planreport/report.h"

typedef struct {
    const char *name;
    const double *values;
    const double *limits; // drawn as lines; may be NULL, or NaN for a bar
} Series;

typedef struct {
    const char *noun, **names; // what a bar stands for, and what each is called
    const Look *looks;         // may be NULL
    size_t count;
} Bars;

// A chart for each of one or two series, side by side.
Picture draw_bars(const Bars *bars, const Series *series, size_t series_count, const char *caption);
