// A map while it is drawn, and its rows: as marks, as dots or as polygons.
#pragma once

#include "map.h"
#include "tools/planreport/read/sites.h"
#include "view.h"

// A map with more rows than get their names can be zoomed.
enum { MOST_NAMED_ROWS = 150 };

typedef struct {
    const Scene *scene;
    const Plan *plan;
    const Part *part; // the scene's, or its start
    const Detail *detail;
    View view;
    Canvas canvas;
    Standings standings;
    Point *centers; // pixels, for each group; NaN where there is none
    double radius;  // of a row's mark
    size_t stride;  // of the rows that get a dot
    bool is_half, has_marks, has_centers;
} Map;

typedef struct {
    size_t *rows;
    Point *pixels;
    size_t count;
} Placed;

// Those of these rows that have a place.
Placed placed_rows(const Map *map, const size_t *rows, size_t count);
// The hint may be NULL.
void draw_shape(Map *map, const Geometry *shape, const char *classes, const char *hint);
// The note is shown when a reader finds one by its name.
void draw_dots(Map *map, const Placed *placed, const char *note, const char *classes);
// With no group, these are the rows that are left out.
void draw_rows(Map *map, const size_t *rows, size_t count, const Group *group, Look look);
