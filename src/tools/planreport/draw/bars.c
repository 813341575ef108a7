#include "bars.h"

#include "axes.h"
#include "base/sort.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/words.h"

enum { HEIGHT = 270, MOST_BARS = 120, GUTTER = 30 };

// The tables' digits may be few.
bool is_beyond_limits(const Series *series, size_t bar, double value)
{
    return value > entry_of(series->highs, bar) * (1 + 1e-9) ||
           value < entry_of(series->lows, bar) * (1 - 1e-9);
}

const char *bar_hint(const Bars *bars, const Series *series, size_t bar)
{
    const double value = series->values[bar], low = entry_of(series->lows, bar),
                 high = entry_of(series->highs, bar), before = entry_of(series->before, bar);
    return phrase("%s: %s%s%s", bars->names[bar], isnan(value) ? "none" : amount(value),
                  isnan(low)    ? (isnan(high) ? "" : phrase(" of %s", amount(high)))
                  : isnan(high) ? phrase(", allowed from %s", amount(low))
                                : phrase(", allowed %s", span(amount(low), amount(high))),
                  isnan(before) ? "" : phrase("\nBefore: %s", amount(before)));
}

static Scale scale_of(const Series *series, size_t count)
{
    Scale scale = {.is_whole = true};
    for (size_t b = 0; b < count; b++) {
        const double value = isfinite(series->values[b]) ? series->values[b] : 0;
        scale.low = fmin(scale.low, value);
        scale.high = fmax(scale.high,
                          fmax(value, fmax(entry_of(series->highs, b), entry_of(series->lows, b))));
        scale.is_whole = scale.is_whole && value == floor(value);
    }
    return with_margin(scale, 0.1);
}

// Of too many, an even sample from the largest to the smallest.
static size_t *bars_to_show(const Series *series, size_t count)
{
    size_t *shown = keep(new_sequence(MIN(count, MOST_BARS)));
    if (count <= MOST_BARS)
        return shown;
    Ranked *order = KEPT(Ranked, count);
    for (size_t b = 0; b < count; b++)
        order[b] = (Ranked){isnan(series->values[b]) ? INFINITY : -series->values[b], b};
    sort_ranked(order, count);
    for (size_t s = 0; s < MOST_BARS; s++)
        shown[s] = order[s * (count - 1) / (MOST_BARS - 1)].index;
    return shown;
}

static void draw_series(Canvas *canvas, const Bars *bars, const Series *series, double left,
                        double right)
{
    const size_t count = MIN(bars->count, MOST_BARS), *shown = bars_to_show(series, bars->count);
    const bool is_sample = count < bars->count;
    const Chart chart = begin_chart(canvas, left, right, (Scale){.high = (double)count},
                                    scale_of(series, bars->count), series->name);
    const double slot = (chart.x.to - chart.x.from) / (double)count, half = fmin(0.38 * slot, 36),
                 base = pixel_of(&chart.y, 0);
    double widest_value = 0, widest_name = 0;
    for (size_t s = 0; s < count; s++) {
        widest_value = fmax(widest_value, text_width(amount(series->values[shown[s]])));
        widest_name = fmax(widest_name, text_width(shortened(bars->names[shown[s]], 16)));
    }
    const size_t name_stride = (size_t)ceil((widest_name + 6) / slot);
    for (size_t s = 0; s < count; s++) {
        const size_t b = shown[s];
        const double value = series->values[b], limit = entry_of(series->highs, b),
                     low = entry_of(series->lows, b), middle = pixel_of(&chart.x, (double)s + 0.5),
                     top = pixel_of(&chart.y, isnan(value) ? 0 : value),
                     lid = isnan(limit) ? top : pixel_of(&chart.y, limit);
        begin_group(canvas, bars->looks && count <= COLOURS ? bars->looks[b] : 0,
                    bar_hint(bars, series, b));
        draw_box(canvas, (Box){{middle - half, top}, {middle + half, base}}, "bar");
        if (!isnan(limit)) {
            draw_box(canvas, (Box){{middle - half, lid}, {middle + half, top}}, "band");
            draw_line(canvas, (Point){middle - 1.1 * half, lid}, (Point){middle + 1.1 * half, lid},
                      "target");
        }
        if (!isnan(low))
            draw_line(canvas, (Point){middle - 1.1 * half, pixel_of(&chart.y, low)},
                      (Point){middle + 1.1 * half, pixel_of(&chart.y, low)}, "target");
        const bool is_at_limit = !isnan(limit) && top - lid < 20;
        if (widest_value + 2 < slot)
            draw_text(canvas, (Point){middle, is_at_limit ? top + 11 : fmin(top, base) - 9},
                      "mid halo", amount(value));
        if (!is_sample && s % name_stride == 0)
            draw_text(canvas, (Point){middle, chart.y.from + 14}, "mid",
                      shortened(bars->names[b], 16));
        end_group(canvas);
    }
    draw_text(canvas, (Point){(chart.x.from + chart.x.to) / 2, chart.y.from + 35}, "bold mid",
              is_sample ? phrase("%zu of %s, from the largest to the smallest", count,
                                 amount((double)bars->count))
                        : shortened(bars->noun, 60));
}

Picture draw_bars(const Bars *bars, const Series *series, size_t series_count, const char *caption)
{
    Canvas canvas = new_canvas(PICTURE_WIDTH, HEIGHT);
    const double width = (PICTURE_WIDTH + GUTTER) / (double)series_count;
    for (size_t s = 0; s < series_count; s++)
        draw_series(&canvas, bars, &series[s], width * (double)s, width * (double)(s + 1) - GUTTER);
    return finish_canvas(&canvas, caption);
}
