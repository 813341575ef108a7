// Scales, and the frame of a chart.
#pragma once

#include "canvas.h"

typedef struct {
    double low, high; // values
    double from, to;  // their pixels
    bool is_logarithmic, is_whole;
} Scale;

typedef struct {
    Scale x, y;
} Chart;

// 1, 2 or 5 times a power of ten, and at least this much.
double round_step(double least);
// Widens a scale by this share of its range at either end, but not below zero.
Scale with_margin(Scale scale, double share);
double pixel_of(const Scale *scale, double value);
Point chart_point(const Chart *chart, double x, double y);

// Fits the scales to the canvas between two edges, and draws the y axis with its grid.
Chart begin_chart(Canvas *canvas, double left, double right, Scale x, Scale y, const char *y_name);
// The name may be NULL.
void draw_x_axis(Canvas *canvas, const Chart *chart, const char *name);
