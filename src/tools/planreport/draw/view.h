// The way from places to pixels, in true proportions.
#pragma once

#include "canvas.h"

typedef enum { FLAT, GLOBE, WORLD } Projection;

typedef struct {
    Projection projection;
    Point origin; // a place
    Point middle; // of the picture, as projected
    double scale; // pixels for a unit of the user's, or for a radius of the Earth
    double width, height;
} View;

// Shows all of these places, as large as fits.
View view_of(const Point *places, size_t count, bool is_in_degrees, double width);
Point view_point(const View *view, Point place);
// Parallels and meridians, if the places are in degrees.
void draw_graticule(Canvas *canvas, const View *view);
// The unit may be NULL.
void draw_scale_bar(Canvas *canvas, const View *view, const char *unit);
