// Shapes and text in SVG. Coordinates are pixels, and y runs down. Classes are in write/style.c.
#pragma once

#include "base/text.h"
#include "geo/geometry.h"
#include "tools/planreport/report.h"

// Text at the usual size, on average.
static const double LINE_HEIGHT = 14, CHARACTER_WIDTH = 6.8;

typedef struct {
    Buffer svg;
    double width, height;
    bool *is_busy; // for each cell of a grid, whether a label must keep off
} Canvas;

// For HTML too.
void add_escaped(Buffer *markup, const char *text);

Canvas new_canvas(double width, double height);
Picture finish_canvas(Canvas *canvas, const char *caption);

// What is drawn in between has the look's colour, and shows the hint, if any, on hover.
void begin_group(Canvas *canvas, Look look, const char *hint);
// What is drawn in between keeps its size, and its place beside this point, when a map is zoomed.
void begin_pinned(Canvas *canvas, Point at);
// Ends either.
void end_group(Canvas *canvas);

void draw_box(Canvas *canvas, Box box, const char *classes);
void draw_line(Canvas *canvas, Point from, Point to, const char *classes);
void draw_path(Canvas *canvas, const Point *points, size_t count, bool is_closed,
               const char *classes);
// In the look's shape. The hint may be NULL.
void draw_mark(Canvas *canvas, Point at, double radius, Look look, const char *classes,
               const char *hint);
// Many short strokes or dots as one element, less those that fall together on a grid of this grain.
void draw_strokes(Canvas *canvas, const Segment *strokes, size_t count, double grain,
                  const char *classes);
// Dots as one element, with the names by which the page's script finds them. It shows the note too.
void draw_named_dots(Canvas *canvas, const Point *dots, const char *const *names, size_t count,
                     const char *note, double grain, const char *classes);
// The rings of polygons, with their corners on a grid of this grain. The hint may be NULL.
void draw_rings(Canvas *canvas, const Geometry *shape, double grain, const char *classes,
                const char *hint);
// The point is halfway up the text, at its start, or as the classes "mid" and "end" say.
void draw_text(Canvas *canvas, Point at, const char *classes, const char *text);

double text_width(const char *text);
Box box_at(Point middle, double half_width, double half_height);
bool is_free(const Canvas *canvas, Box box);
void occupy(Canvas *canvas, Box box);
// Finds and occupies a free box of this size beside a mark. False if there is none.
bool place_beside(Canvas *canvas, Point at, double radius, Point size, Point *middle);
// A label beside a mark, if there is room.
void draw_label(Canvas *canvas, Point at, double radius, const char *classes, const char *text);
