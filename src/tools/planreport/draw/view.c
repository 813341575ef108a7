#include "view.h"

#include "axes.h"
#include "driver/places/places.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/figures.h"

enum { MARGIN = 44, LEAST_HEIGHT = 260, MOST_HEIGHT = 840, SAMPLES = 64 };

static const double DEGREE = M_PI / 180;
// Places within this arc of the middle are drawn as on a globe.
static const double WIDEST_ARC = 65;

static double cosine_of_arc(Point a, Point b)
{
    return sin(a.y * DEGREE) * sin(b.y * DEGREE) +
           cos(a.y * DEGREE) * cos(b.y * DEGREE) * cos((a.x - b.x) * DEGREE);
}

// A globe is Lambert's azimuthal projection, and the world is the plate carrée.
static Point projected(const View *view, Point place)
{
    const Point way = minus(place, view->origin);
    if (view->projection == FLAT)
        return way;
    const double east = remainder(way.x, 360) * DEGREE, latitude = place.y * DEGREE,
                 tilt = view->origin.y * DEGREE;
    if (view->projection == WORLD)
        return (Point){east, latitude};
    const double stretch = sqrt(2 / fmax(1 + cosine_of_arc(place, view->origin), 1e-9));
    return (Point){stretch * cos(latitude) * sin(east),
                   stretch * (cos(tilt) * sin(latitude) - sin(tilt) * cos(latitude) * cos(east))};
}

// North is up where most places are.
static Point mean_place(const Point *places, size_t count)
{
    double x = 0, y = 0, z = 0;
    for (const Point *place = places; place < places + count; place++) {
        x += cos(place->y * DEGREE) * cos(place->x * DEGREE);
        y += cos(place->y * DEGREE) * sin(place->x * DEGREE);
        z += sin(place->y * DEGREE);
    }
    return (Point){atan2(y, x) / DEGREE, atan2(z, hypot(x, y)) / DEGREE};
}

// The world is cut at the date line, unless no place is near Greenwich.
static double middle_meridian(const Point *places, size_t count)
{
    for (size_t p = 0; p < count; p++)
        if (fabs(remainder(places[p].x, 360)) < 30)
            return 0;
    return 180;
}

View view_of(const Point *places, size_t count, bool is_in_degrees, double width)
{
    const double share = width / PICTURE_WIDTH, margin = MARGIN * sqrt(share),
                 most_height = MOST_HEIGHT * sqrt(share);
    View view = {.width = width,
                 .projection = is_in_degrees ? GLOBE : FLAT,
                 .origin = is_in_degrees ? mean_place(places, count) : *places};
    for (size_t p = 0; view.projection == GLOBE && p < count; p++)
        if (cosine_of_arc(places[p], view.origin) < cos(WIDEST_ARC * DEGREE))
            view.projection = WORLD;
    if (view.projection == WORLD)
        view.origin = (Point){middle_meridian(places, count), 0};
    Box box = EMPTY_BOX;
    for (size_t p = 0; p < count; p++)
        box = box_with(box, projected(&view, places[p]));
    const Point size = minus(box.high, box.low);
    const double per_pixel =
        fmax(size.x / (width - 2 * margin), size.y / (most_height - 2 * margin));
    view.middle = middle_of(box);
    view.scale = per_pixel > (is_in_degrees ? 1e-12 : 1e-300) ? 1 / per_pixel
                 : is_in_degrees                              ? 1e6
                                                              : 100;
    view.height = ceil(fmax(size.y * view.scale + 2 * margin, LEAST_HEIGHT));
    return view;
}

Point view_point(const View *view, Point place)
{
    const Point way = minus(projected(view, place), view->middle);
    return (Point){view->width / 2 + view->scale * way.x, view->height / 2 - view->scale * way.y};
}

static const char *degrees_name(double degrees, double step, const char *sides)
{
    const char *number = with_decimals(fabs(degrees), (int)fmax(0, ceil(-log10(step) - 1e-9)));
    const bool has_side = fabs(degrees) > step / 2 && fabs(degrees) < 180;
    return phrase("%s°%.*s", number, has_side, sides + (degrees < 0));
}

// The name stands where the line comes into the picture.
static void draw_grid_line(Canvas *canvas, const View *view, Segment line, const char *name)
{
    const Box frame = {{0, 0}, {view->width, view->height}};
    Point points[SAMPLES + 1];
    size_t first = NONE, last = 0;
    for (size_t s = 0; s <= SAMPLES; s++) {
        points[s] = view_point(view, point_on(line, (double)s / SAMPLES));
        if (s > 0 && length_of(gap_between(frame, box_around((Segment){points[s - 1], points[s]})),
                               MANHATTAN) == 0) {
            first = MIN(first, s - 1);
            last = s;
        }
    }
    if (first == NONE)
        return;
    draw_path(canvas, points + first, last + 1 - first, false, "grid");
    const double half_width = text_width(name) / 2;
    for (size_t s = 0; s <= 16 * (size_t)SAMPLES; s++) {
        const Point at = view_point(view, point_on(line, (double)s / (16 * SAMPLES)));
        const Box box = box_at(at, half_width + 3, LINE_HEIGHT / 2 + 2);
        if (is_free(canvas, box) && (line.from.y == line.to.y ? box.low.x : box.low.y) < 12) {
            occupy(canvas, box);
            draw_text(canvas, at, "faint small mid halo", name);
            return;
        }
    }
}

static double grid_step(double degrees)
{
    return degrees > 15 ? 30 : round_step(degrees);
}

void draw_graticule(Canvas *canvas, const View *view)
{
    if (view->projection == FLAT)
        return;
    const double reach = 1.5 * PICTURE_WIDTH / view->scale / DEGREE,
                 narrowing = view->projection == GLOBE ? cos(view->origin.y * DEGREE) : 1;
    const double wide = fmin(reach / fmax(narrowing, 0.01), 179.99), step = grid_step(reach / 13),
                 wide_step = grid_step(reach / 13 / fmax(narrowing, 0.01));
    const Box box = {{view->origin.x - wide, fmax(view->origin.y - reach, -90)},
                     {view->origin.x + wide, fmin(view->origin.y + reach, 90)}};
    for (double n = ceil(box.low.y / step); n * step <= box.high.y;) {
        const double latitude = n++ * step;
        draw_grid_line(canvas, view, (Segment){{box.low.x, latitude}, {box.high.x, latitude}},
                       degrees_name(latitude, step, "NS"));
    }
    for (double n = ceil(box.low.x / wide_step); n * wide_step <= box.high.x;) {
        const double longitude = n++ * wide_step;
        draw_grid_line(canvas, view, (Segment){{longitude, box.high.y}, {longitude, box.low.y}},
                       degrees_name(remainder(longitude, 360), wide_step, "EW"));
    }
}

void draw_scale_bar(Canvas *canvas, const View *view, const char *unit)
{
    if (view->projection == WORLD)
        return;
    double scale = view->scale;
    if (view->projection == GLOBE) {
        const Text name = text_of(unit ? unit : "");
        const Unit known = text_is_among(name, "mi,miles")          ? MILES
                           : text_is_among(name, "m,metres,meters") ? METRES
                                                                    : KILOMETRES;
        scale /= earth_radius(known);
        unit = known == KILOMETRES ? "km" : unit;
    }
    const double length = round_step(60 / scale), left = 16, right = left + length * scale,
                 base = view->height - 14;
    const char *name = phrase("%s%s%s", amount(length), unit ? " " : "", unit ? unit : "");
    draw_path(canvas, (Point[]){{left, base - 5}, {left, base}, {right, base}, {right, base - 5}},
              4, false, "ruler");
    draw_text(canvas, (Point){right + 6, base - 3}, "halo", name);
    occupy(canvas, (Box){{left, base - 10}, {right + 6 + text_width(name), base + 4}});
}
