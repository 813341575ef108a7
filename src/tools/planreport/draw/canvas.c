#include "canvas.h"

#include "base/dictionary.h"
#include "base/memory.h"
#include "tools/planreport/arena.h"

enum { CELL = 3, GRID_WIDTH = PICTURE_WIDTH / CELL + 1 };

void add_escaped(Buffer *markup, const char *text)
{
    for (; *text; text++)
        if (strchr("&<>\"'", *text))
            buffer_printf(markup, "&#%d;", *text);
        else
            buffer_add_char(markup, *text);
}

Canvas new_canvas(double width, double height)
{
    ASSERT(width <= PICTURE_WIDTH);
    return (Canvas){.width = width,
                    .height = height,
                    .is_busy = NEW(bool, ((size_t)height / CELL + 1) * GRID_WIDTH)};
}

Picture finish_canvas(Canvas *canvas, const char *caption)
{
    free(canvas->is_busy);
    return (Picture){kept_string(&canvas->svg), canvas->width, canvas->height, caption, false};
}

// To a tenth of a pixel, and no farther out than any renderer can go.
static double pixels(double value)
{
    return round(10 * fmax(-1e6, fmin(value, 1e6))) / 10 + 0.0;
}

static void add_hint(Canvas *canvas, const char *hint)
{
    buffer_printf(&canvas->svg, "<title>");
    add_escaped(&canvas->svg, hint);
    buffer_printf(&canvas->svg, "</title>");
}

// After the value of its last attribute.
static void end_element(Canvas *canvas, const char *element, const char *hint)
{
    buffer_printf(&canvas->svg, hint ? "\">" : "\"/>");
    if (hint) {
        add_hint(canvas, hint);
        buffer_printf(&canvas->svg, "</%s>", element);
    }
}

void begin_group(Canvas *canvas, Look look, const char *hint)
{
    buffer_printf(&canvas->svg, "<g class=\"c%u%s\">", look % COLOURS, hint ? " group" : "");
    if (hint)
        add_hint(canvas, hint);
}

void begin_pinned(Canvas *canvas, Point at)
{
    buffer_printf(&canvas->svg, "<g class=\"pinned\" style=\"transform-origin:%gpx %gpx\">",
                  pixels(at.x), pixels(at.y));
}

void end_group(Canvas *canvas)
{
    buffer_printf(&canvas->svg, "</g>\n");
}

void draw_box(Canvas *canvas, Box box, const char *classes)
{
    box = box_around((Segment){box.low, box.high});
    buffer_printf(&canvas->svg, "<rect class=\"%s\" x=\"%g\" y=\"%g\" width=\"%g\" height=\"%g\"/>",
                  classes, pixels(box.low.x), pixels(box.low.y), pixels(box.high.x - box.low.x),
                  pixels(box.high.y - box.low.y));
}

void draw_line(Canvas *canvas, Point from, Point to, const char *classes)
{
    draw_path(canvas, (Point[]){from, to}, 2, false, classes);
}

void draw_path(Canvas *canvas, const Point *points, size_t count, bool is_closed,
               const char *classes)
{
    if (count == 0)
        return;
    buffer_printf(&canvas->svg, "<path class=\"%s\" d=\"", classes);
    for (size_t p = 0, last = 0; p < count; p++) {
        if (p > 0 && p + 1 < count && length_of(minus(points[p], points[last]), MANHATTAN) < 1)
            continue;
        buffer_printf(&canvas->svg, "%c%g %g", p ? 'L' : 'M', pixels(points[p].x),
                      pixels(points[p].y));
        last = p;
    }
    buffer_printf(&canvas->svg, "%s\"/>", is_closed ? "z" : "");
}

// A square, a triangle, a diamond and a triangle on its tip, all of about a circle's area.
static const struct {
    size_t count;
    Point corners[4];
} POLYGONS[SHAPES - 1] = {{4, {{-.88, -.88}, {.88, -.88}, {.88, .88}, {-.88, .88}}},
                          {3, {{0, -1.3}, {1.25, .9}, {-1.25, .9}}},
                          {4, {{0, -1.3}, {1.2, 0}, {0, 1.3}, {-1.2, 0}}},
                          {3, {{0, 1.3}, {1.25, -.9}, {-1.25, -.9}}}};

void draw_mark(Canvas *canvas, Point at, double radius, Look look, const char *classes,
               const char *hint)
{
    const unsigned shape = look % SHAPES;
    const char *element = shape ? "polygon" : "circle";
    buffer_printf(&canvas->svg, "<%s class=\"%s\" ", element, classes);
    if (shape)
        buffer_printf(&canvas->svg, "points=\"");
    else
        buffer_printf(&canvas->svg, "cx=\"%g\" cy=\"%g\" r=\"%g", pixels(at.x), pixels(at.y),
                      pixels(radius));
    for (size_t c = 0; shape && c < POLYGONS[shape - 1].count; c++) {
        const Point corner = POLYGONS[shape - 1].corners[c];
        buffer_printf(&canvas->svg, "%s%g %g", c ? " " : "", pixels(at.x + radius * corner.x),
                      pixels(at.y + radius * corner.y));
    }
    end_element(canvas, element, hint);
}

static Point snapped(Point point, double grain)
{
    return (Point){pixels(grain * round(point.x / grain)), pixels(grain * round(point.y / grain))};
}

void draw_strokes(Canvas *canvas, const Segment *strokes, size_t count, double grain,
                  const char *classes)
{
    Dictionary drawn = {0};
    Point pen = {NAN, NAN};
    buffer_printf(&canvas->svg, "<path class=\"%s\" d=\"", classes);
    for (size_t s = 0; s < count; s++) {
        const Segment stroke = {snapped(strokes[s].from, grain), snapped(strokes[s].to, grain)};
        const size_t known = drawn.count;
        if (dictionary_add(&drawn, (Text){(const char *)&stroke, sizeof stroke}) < known)
            continue;
        const Point way = minus(stroke.to, stroke.from);
        if (pen.x != stroke.from.x || pen.y != stroke.from.y)
            buffer_printf(&canvas->svg, "M%g %g", stroke.from.x, stroke.from.y);
        if (way.y == 0)
            buffer_printf(&canvas->svg, "h%g", pixels(way.x));
        else
            buffer_printf(&canvas->svg, "l%g %g", pixels(way.x), pixels(way.y));
        pen = stroke.to;
    }
    buffer_printf(&canvas->svg, "\"/>");
    dictionary_free(&drawn);
}

void draw_named_dots(Canvas *canvas, const Point *dots, const char *const *names, size_t count,
                     const char *note, double grain, const char *classes)
{
    buffer_printf(&canvas->svg, "<path class=\"%s\" d=\"", classes);
    for (size_t d = 0; d < count; d++)
        buffer_printf(&canvas->svg, "M%g %gh0", snapped(dots[d], grain).x,
                      snapped(dots[d], grain).y);
    buffer_printf(&canvas->svg, "\"><desc>");
    for (size_t line = 0; line <= count; line++) {
        add_escaped(&canvas->svg, line == 0 ? note : names[line - 1]);
        buffer_add_char(&canvas->svg, '\n');
    }
    buffer_printf(&canvas->svg, "</desc></path>");
}

// Steps in one direction are joined. A ring that has shrunk to a line or less is left out.
static void add_ring(Buffer *svg, const Point *corners, size_t count, double grain)
{
    const size_t start = svg->length;
    Point pen = snapped(*corners, grain), step = {0, 0};
    buffer_printf(svg, "M%g %gl", pen.x, pen.y);
    size_t steps = 0;
    for (size_t c = 1; c < count; c++) {
        const Point next = snapped(corners[c], grain), way = minus(next, pen);
        if (fabs(way.x * step.y - way.y * step.x) > 1e-6 || dot(way, step) < 0) {
            buffer_printf(svg, "%g %g ", pixels(step.x), pixels(step.y));
            step = (Point){0, 0};
            steps++;
        }
        step = (Point){step.x + way.x, step.y + way.y};
        pen = next;
    }
    buffer_printf(svg, "%g %gz", pixels(step.x), pixels(step.y));
    svg->length = steps < 2 ? start : svg->length;
}

void draw_rings(Canvas *canvas, const Geometry *shape, double grain, const char *classes,
                const char *hint)
{
    buffer_printf(&canvas->svg, "<path class=\"%s\" d=\"", classes);
    for (size_t p = 0; p < shape->path_count; p++)
        if (is_ring(&shape->paths[p]))
            add_ring(&canvas->svg, shape->points + shape->paths[p].first, shape->paths[p].count,
                     grain);
    end_element(canvas, "path", hint);
}

void draw_text(Canvas *canvas, Point at, const char *classes, const char *text)
{
    buffer_printf(&canvas->svg, "<text class=\"%s\" x=\"%g\" y=\"%g\">", classes, pixels(at.x),
                  pixels(at.y + 0.3 * LINE_HEIGHT));
    add_escaped(&canvas->svg, text);
    buffer_printf(&canvas->svg, "</text>");
}

// Letters of three bytes or more are mostly twice as wide.
double text_width(const char *text)
{
    double width = 0;
    for (; *text; text++)
        width += *text >= 0xe3 ? 1.8 : (*text & 0xc0) != 0x80;
    return width * CHARACTER_WIDTH;
}

Box box_at(Point middle, double half_width, double half_height)
{
    return (Box){{middle.x - half_width, middle.y - half_height},
                 {middle.x + half_width, middle.y + half_height}};
}

static bool is_inside(const Canvas *canvas, Box box)
{
    return box.low.x >= 0 && box.low.y >= 0 && box.high.x <= canvas->width &&
           box.high.y <= canvas->height;
}

bool is_free(const Canvas *canvas, Box box)
{
    if (!is_inside(canvas, box))
        return false;
    for (size_t y = (size_t)box.low.y / CELL; y <= (size_t)box.high.y / CELL; y++)
        for (size_t x = (size_t)box.low.x / CELL; x <= (size_t)box.high.x / CELL; x++)
            if (canvas->is_busy[y * GRID_WIDTH + x])
                return false;
    return true;
}

void occupy(Canvas *canvas, Box box)
{
    if (!is_inside(canvas, box))
        return;
    for (size_t y = (size_t)box.low.y / CELL; y <= (size_t)box.high.y / CELL; y++)
        for (size_t x = (size_t)box.low.x / CELL; x <= (size_t)box.high.x / CELL; x++)
            canvas->is_busy[y * GRID_WIDTH + x] = true;
}

bool place_beside(Canvas *canvas, Point at, double radius, Point size, Point *middle)
{
    static const Point SIDES[] = {{1, 0},   {-1, 0}, {0, -1},   {0, 1},
                                  {1, -.8}, {1, .8}, {-1, -.8}, {-1, .8}};
    for (size_t s = 0; s < LENGTH(SIDES); s++) {
        *middle = (Point){at.x + SIDES[s].x * (radius + CELL + size.x / 2),
                          at.y + SIDES[s].y * (radius + CELL + size.y / 2)};
        const Box box = box_at(*middle, size.x / 2, size.y / 2);
        if (is_free(canvas, box)) {
            occupy(canvas, box);
            return true;
        }
    }
    return false;
}

void draw_label(Canvas *canvas, Point at, double radius, const char *classes, const char *text)
{
    Point middle;
    const double width = text_width(text);
    if (!place_beside(canvas, at, radius, (Point){width, LINE_HEIGHT - 4}, &middle))
        return;
    // The width is a guess, so the text starts from the side of its mark.
    const double side = (middle.x > at.x) - (middle.x < at.x);
    draw_text(canvas, (Point){middle.x - side * width / 2, middle.y},
              phrase("%s halo%s", classes,
                     side > 0   ? ""
                     : side < 0 ? " end"
                                : " mid"),
              text);
}
