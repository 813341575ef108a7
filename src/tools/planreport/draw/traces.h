// Several curves in one chart, each in its own colour and with its name.
#pragma once

#include "geo/plane.h"
#include "tools/planreport/report.h"

typedef struct {
    const char *name;
    Look look;
    const Point *line; // from left to right
    const Point *dots;
    const char *const *hints; // for the dots
    size_t line_count, dot_count;
} Trace;

typedef struct {
    const char *x_name, *y_name;
    const char *const *columns; // if x is 0, 1, 2 and so on, and stands for these; else NULL
    size_t column_count;
    double least_reach; // the y axis goes at least so far to either side of zero
    const char *caption;
} TraceFrame;

Picture draw_traces(const Trace *traces, size_t count, const TraceFrame *frame,
                    const Detail *detail);
