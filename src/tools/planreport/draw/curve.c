#include "curve.h"

#include "axes.h"
#include "base/sort.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/words.h"

enum { HEIGHT = 440, MOST_NAMED = 40 };

typedef struct {
    const Choices *choices;
    size_t aim;
    Canvas canvas;
    Chart chart;
    size_t *rows, count; // that can be drawn, from left to right
} Curve;

static double value_of(const Curve *curve, size_t row, size_t aim)
{
    return vector_at(&curve->choices->values, row)[aim];
}

static Point point_of(const Curve *curve, size_t row)
{
    return chart_point(&curve->chart, value_of(curve, row, 0), value_of(curve, row, curve->aim));
}

static void order_rows(Curve *curve)
{
    Ranked *order = KEPT(Ranked, curve->choices->values.count);
    for (size_t row = 0; row < curve->choices->values.count; row++)
        if (isfinite(value_of(curve, row, 0)) && isfinite(value_of(curve, row, curve->aim)))
            order[curve->count++] = (Ranked){value_of(curve, row, 0), row};
    sort_ranked(order, curve->count);
    curve->rows = KEPT(size_t, curve->count);
    for (size_t r = 0; r < curve->count; r++)
        curve->rows[r] = order[r].index;
}

static Scale scale_of(const Curve *curve, size_t aim, const double *bounds)
{
    Scale scale = {.low = INFINITY, .high = -INFINITY, .is_whole = true};
    for (const size_t *row = curve->rows; row < curve->rows + curve->count; row++) {
        const double value = value_of(curve, *row, aim),
                     bound = bounds && isfinite(bounds[*row]) ? bounds[*row] : value;
        scale.low = fmin(scale.low, fmin(value, bound));
        scale.high = fmax(scale.high, fmax(value, bound));
        scale.is_whole = scale.is_whole && value == floor(value);
    }
    if (aim > 0 && scale.low > 0 && scale.low < scale.high / 3)
        scale.low = 0;
    return with_margin(scale, 0.05);
}

const char *axis_name(Aim aim)
{
    return phrase("%s%s", shortened(aim.name, 40),
                  aim.sign > 0   ? " (less is better)"
                  : aim.sign < 0 ? " (more is better)"
                                 : "");
}

static const char *hint_of(const Curve *curve, size_t row)
{
    const Choices *choices = curve->choices;
    Buffer hint = {0};
    if (choices->names)
        buffer_printf(&hint, "%s\n", choices->names[row]);
    for (size_t d = 0; d < MIN(choices->values.dimensions, 8); d++)
        buffer_printf(&hint, "%s%s: %s", d ? "\n" : "", choices->aims[d].name,
                      amount(value_of(curve, row, d)));
    if (choices->bounds && isfinite(choices->bounds[row]))
        buffer_printf(&hint, "\nBound: %s", amount(choices->bounds[row]));
    return kept_string(&hint);
}

// False if no bound can be told from its plan.
static bool draw_bounds(Curve *curve)
{
    const double *bounds = curve->choices->bounds;
    Point *points = KEPT(Point, curve->count);
    size_t count = 0;
    bool differs = false;
    for (const size_t *row = curve->rows; bounds && row < curve->rows + curve->count; row++)
        if (isfinite(bounds[*row]) && curve->choices->is_on_front[*row]) {
            points[count] = chart_point(&curve->chart, value_of(curve, *row, 0), bounds[*row]);
            differs = fabs(points[count++].y - point_of(curve, *row).y) > 1 || differs;
        }
    if (differs)
        draw_path(&curve->canvas, points, count, false, "guide");
    return differs && count > 1;
}

static void draw_front(Canvas *canvas, const Point *points, size_t count)
{
    enum { STEPS = 100 };
    draw_path(canvas, points, count, false, "line");
    for (size_t p = 1; count <= MOST_NAMED && p < count; p++)
        for (int step = 0; step < STEPS; step++)
            occupy(
                canvas,
                box_at(point_on((Segment){points[p - 1], points[p]}, (double)step / STEPS), 0, 0));
}

// Returns how many there are.
static size_t draw_rows(Curve *curve, bool is_front, const Detail *detail)
{
    Segment *dots = KEPT(Segment, curve->count);
    Point *points = KEPT(Point, curve->count);
    size_t *rows = KEPT(size_t, curve->count), count = 0;
    for (const size_t *row = curve->rows; row < curve->rows + curve->count; row++)
        if (curve->choices->is_on_front[*row] == is_front) {
            rows[count] = *row;
            points[count] = point_of(curve, *row);
            dots[count] = (Segment){points[count], points[count]};
            count++;
        }
    const bool is_line = curve->choices->values.dimensions == 2 && curve->choices->aims->sign != 0;
    if (is_front && is_line)
        draw_front(&curve->canvas, points, count);
    if (count > detail->marks)
        draw_strokes(&curve->canvas, dots, count, detail->grain, is_front ? "dots" : "dots spare");
    for (size_t r = 0; count <= detail->marks && r < count; r++) {
        draw_mark(&curve->canvas, points[r], count > 100 ? 2.5 : 4.5, 0,
                  is_front ? "mark" : "hollow", hint_of(curve, rows[r]));
        if (is_front || count <= 100)
            occupy(&curve->canvas, box_at(points[r], 3, 3));
    }
    return count;
}

static void draw_knee(Curve *curve, size_t knee)
{
    const Choices *choices = curve->choices;
    const Point at = point_of(curve, knee);
    const char *name = choices->names ? shortened(choices->names[knee], 30)
                                      : phrase("%s = %s", shortened(choices->aims->name, 30),
                                               amount(value_of(curve, knee, 0)));
    const double across = at.x > PICTURE_WIDTH * 0.7 ? -1 : 1,
                 down = at.y < 90 || (choices->aims[curve->aim].sign < 0 && at.y < HEIGHT - 100)
                            ? 1
                            : -1;
    const Point end = {at.x + 34 * across, at.y + 34 * down};
    const char *text = phrase("Knee: %s", name);
    draw_mark(&curve->canvas, at, 10, 0, "ring", NULL);
    draw_line(&curve->canvas, (Point){at.x + 7 * across, at.y + 7 * down}, end, "ruler");
    draw_text(&curve->canvas, (Point){end.x + 4 * across, end.y + 5 * down},
              across > 0 ? "bold large halo" : "bold large halo end", text);
    occupy(&curve->canvas,
           box_at((Point){end.x + across * 0.6 * text_width(text), end.y + 5 * down},
                  0.6 * text_width(text), 9));
}

Picture draw_curve(const Choices *choices, size_t aim, const Detail *detail)
{
    Curve curve = {.choices = choices, .aim = aim, .canvas = new_canvas(PICTURE_WIDTH, HEIGHT)};
    order_rows(&curve);
    curve.chart =
        begin_chart(&curve.canvas, 0, PICTURE_WIDTH, scale_of(&curve, 0, NULL),
                    scale_of(&curve, aim, choices->bounds), axis_name(choices->aims[aim]));
    draw_x_axis(&curve.canvas, &curve.chart, axis_name(*choices->aims));
    const bool has_bounds = draw_bounds(&curve);
    begin_group(&curve.canvas, 0, NULL);
    const size_t beaten = draw_rows(&curve, false, detail);
    draw_rows(&curve, true, detail);
    end_group(&curve.canvas);
    if (choices->knee != NONE)
        draw_knee(&curve, choices->knee);
    for (const size_t *row = curve.rows; row < curve.rows + curve.count; row++)
        if (choices->shows_names && choices->front_count <= MOST_NAMED &&
            choices->is_on_front[*row] && *row != choices->knee)
            draw_label(&curve.canvas, point_of(&curve, *row), 5, "small",
                       shortened(choices->names[*row], 24));
    return finish_canvas(
        &curve.canvas,
        phrase("%s%s%s%s",
               choices->aims->sign != 0 ? "Full dots are the front: nothing else here beats them."
                                        : "Full dots are the front, as the input has it.",
               beaten ? " Pale ones are beaten." : "",
               choices->knee != NONE ? " The knee is where the trade-off bends most." : "",
               has_bounds ? " No plan can pass the dashed line." : ""));
}
