#include "gauges.h"

#include "axes.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/words.h"

enum { TOP = 28, BOTTOM = 28, ROW_HEIGHT = 22, GUTTER = 26, LONGEST_NAME = 24 };

static bool has_any(const double *values, size_t count)
{
    for (size_t v = 0; v < count; v++)
        if (!isnan(entry_of(values, v)))
            return true;
    return false;
}

// A narrow band would vanish on a scale from zero.
static Scale scale_of(const Series *series, size_t count, bool starts_at_zero)
{
    Scale scale = {.low = starts_at_zero ? 0 : INFINITY, .is_whole = true};
    const double *const all[] = {series->values, series->lows, series->highs, series->before};
    for (size_t b = 0; b < count; b++) {
        for (size_t a = 0; a < LENGTH(all); a++) {
            const double value = isinf(entry_of(all[a], b)) ? NAN : entry_of(all[a], b);
            scale.low = fmin(scale.low, value);
            scale.high = fmax(scale.high, value);
        }
        scale.is_whole = scale.is_whole && entry_of(*all, b) == floor(entry_of(*all, b));
    }
    return with_margin(scale, starts_at_zero ? 0.04 : 0.12);
}

static double middle_of_row(size_t row)
{
    return TOP + ROW_HEIGHT * ((double)row + 0.5);
}

static void draw_limits(Canvas *canvas, const Scale *scale, const Series *series, size_t b)
{
    const double limits[] = {entry_of(series->lows, b), entry_of(series->highs, b)},
                 top = middle_of_row(b) - ROW_HEIGHT / 2.0;
    if (isnan(limits[0]) && isnan(limits[1]))
        return;
    const double ends[] = {isnan(limits[0]) ? scale->from : pixel_of(scale, limits[0]),
                           isnan(limits[1]) ? scale->to : pixel_of(scale, limits[1])};
    draw_box(canvas, (Box){{ends[0], top}, {ends[1], top + ROW_HEIGHT}}, "allowed");
    for (size_t e = 0; e < LENGTH(ends); e++)
        if (!isnan(limits[e]))
            draw_line(canvas, (Point){ends[e], top}, (Point){ends[e], top + ROW_HEIGHT}, "limit");
}

static void draw_gauge(Canvas *canvas, const Scale *scale, const Series *series, size_t b,
                       bool is_bar)
{
    const double value = series->values[b], before = entry_of(series->before, b),
                 middle = middle_of_row(b);
    const Point at = {pixel_of(scale, value), middle}, earlier = {pixel_of(scale, before), middle};
    if (!isnan(value) && is_bar)
        draw_box(canvas, (Box){{pixel_of(scale, 0), middle - 6}, {at.x, middle + 6}}, "bar");
    if (!isnan(value + before) && !is_bar)
        draw_line(canvas, earlier, at, "line");
    if (!isnan(before))
        draw_mark(canvas, earlier, 4, 0, "hollow", NULL);
    if (!isnan(value) && !is_bar)
        draw_mark(canvas, at, 5.5, 0, "bar", NULL);
}

// False if every value is within its limits.
static bool draw_series(Canvas *canvas, const Bars *bars, const Series *series, double left,
                        double right)
{
    double widest = 0;
    for (size_t b = 0; b < bars->count; b++)
        widest = fmax(widest, text_width(amount(series->values[b])));
    const bool has_bars = !has_any(series->lows, bars->count);
    Chart chart = {scale_of(series, bars->count, has_bars), {.from = canvas->height - BOTTOM}};
    chart.x.from = left;
    chart.x.to = right - widest - 22;
    draw_text(canvas, (Point){left, 12}, "bold",
              shortened(series->name, (size_t)((right - left) / CHARACTER_WIDTH)));
    bool is_any_beyond = false;
    for (size_t b = 0; b < bars->count; b++) {
        const bool is_beyond = is_beyond_limits(series, b, series->values[b]);
        draw_line(canvas, (Point){left, middle_of_row(b)}, (Point){chart.x.to, middle_of_row(b)},
                  "grid");
        begin_group(canvas, bars->looks ? bars->looks[b] : 0, bar_hint(bars, series, b));
        draw_limits(canvas, &chart.x, series, b);
        draw_gauge(canvas, &chart.x, series, b, has_bars);
        draw_text(canvas, (Point){right, middle_of_row(b)}, is_beyond ? "end bold alarm" : "end",
                  phrase("%s%s", is_beyond ? "! " : "", amount(series->values[b])));
        end_group(canvas);
        is_any_beyond = is_any_beyond || is_beyond;
    }
    draw_line(canvas, (Point){left, chart.y.from}, (Point){chart.x.to, chart.y.from}, "axis");
    draw_x_axis(canvas, &chart, NULL);
    return is_any_beyond;
}

Picture draw_gauges(const Bars *bars, const Series *series, size_t series_count)
{
    ASSERT(bars->count <= MOST_GAUGES && series_count <= GAUGES_ACROSS);
    Canvas canvas = new_canvas(PICTURE_WIDTH, TOP + ROW_HEIGHT * (double)bars->count + BOTTOM);
    double left = 0;
    for (size_t b = 0; b < bars->count; b++) {
        const char *name = shortened(bars->names[b], LONGEST_NAME);
        draw_text(&canvas, (Point){1, middle_of_row(b)}, "", name);
        left = fmax(left, text_width(name) + GUTTER);
    }
    const double width = (PICTURE_WIDTH - 1 + GUTTER - left) / (double)series_count;
    bool has_limits = false, has_start = false, is_any_beyond = false;
    for (size_t s = 0; s < series_count; s++) {
        is_any_beyond |= draw_series(&canvas, bars, &series[s], left + width * (double)s,
                                     left + width * (double)(s + 1) - GUTTER);
        has_limits |= has_any(series[s].lows, bars->count) || has_any(series[s].highs, bars->count);
        has_start |= has_any(series[s].before, bars->count);
    }
    return finish_canvas(&canvas,
                         !has_limits && !has_start
                             ? NULL
                             : phrase("%s%s%s",
                                      has_limits ? "The shaded band is what the rules allow. " : "",
                                      is_any_beyond ? "A figure with a ! is outside it. " : "",
                                      has_start ? "Hollow dots are the start." : ""));
}
