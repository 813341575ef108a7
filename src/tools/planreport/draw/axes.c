#include "axes.h"

#include "tools/planreport/figures.h"
#include "tools/planreport/words.h"

enum { MOST_TICKS = 24, TOP_MARGIN = 34, BOTTOM_MARGIN = 46 };

typedef struct {
    double values[MOST_TICKS];
    const char *labels[MOST_TICKS];
    size_t count;
} Ticks;

double round_step(double least)
{
    const double power = pow(10, floor(log10(least))), lead = least / power;
    return power * (lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
}

Scale with_margin(Scale scale, double share)
{
    if (scale.is_logarithmic) {
        const double factor = pow(scale.high / scale.low, share);
        scale.low /= factor;
        scale.high *= factor;
        return scale;
    }
    if (!(scale.low <= scale.high))
        scale.low = scale.high = 0;
    const double size = fmax(fabs(scale.low), fabs(scale.high)), range = scale.high - scale.low;
    const double margin = range > 1e-12 * size && range > 1e-300 ? share * range
                          : size > 1e-290                        ? size / 4
                                                                 : 1;
    scale.low = scale.low >= 0 ? fmax(scale.low - margin, 0) : scale.low - margin;
    scale.high += margin;
    return scale;
}

double pixel_of(const Scale *scale, double value)
{
    const double share = scale->is_logarithmic
                             ? log(value / scale->low) / log(scale->high / scale->low)
                             : (value - scale->low) / (scale->high - scale->low);
    return scale->from + fmax(0, fmin(share, 1)) * (scale->to - scale->from);
}

Point chart_point(const Chart *chart, double x, double y)
{
    return (Point){pixel_of(&chart->x, x), pixel_of(&chart->y, y)};
}

static void add_tick(Ticks *ticks, const Scale *scale, double value, const char *label)
{
    if (value >= scale->low && value <= scale->high && ticks->count < MOST_TICKS) {
        ticks->values[ticks->count] = value;
        ticks->labels[ticks->count++] = label;
    }
}

static Ticks ticks_of(const Scale *scale, double wanted)
{
    Ticks ticks = {0};
    if (scale->is_logarithmic) {
        const double decades = log10(scale->high / scale->low), stride = ceil(decades / wanted);
        for (int t = 0; t < MOST_TICKS; t++) {
            const double power = pow(10, floor(log10(scale->low)) + t * stride);
            add_tick(&ticks, scale, power, amount(power));
            if (2 * decades <= wanted)
                add_tick(&ticks, scale, 3 * power, amount(3 * power));
        }
        return ticks;
    }
    const double step = fmax(round_step((scale->high - scale->low) / wanted), scale->is_whole);
    for (int t = 0; t < MOST_TICKS; t++) {
        const double value = (ceil(scale->low / step) + t) * step;
        add_tick(&ticks, scale, value,
                 with_decimals(value, (int)fmax(0, ceil(-log10(step) - 1e-9))));
    }
    return ticks;
}

Chart begin_chart(Canvas *canvas, double left, double right, Scale x, Scale y, const char *y_name)
{
    y.from = canvas->height - BOTTOM_MARGIN;
    y.to = TOP_MARGIN;
    const Ticks ticks = ticks_of(&y, (y.from - y.to) / 36);
    double widest = 0;
    for (size_t t = 0; t < ticks.count; t++)
        widest = fmax(widest, text_width(ticks.labels[t]));
    x.from = left + widest + 14;
    x.to = right - 12;
    for (size_t t = 0; t < ticks.count; t++) {
        const double height = pixel_of(&y, ticks.values[t]);
        draw_line(canvas, (Point){x.from, height}, (Point){x.to, height}, "grid");
        draw_text(canvas, (Point){x.from - 8, height}, "faint end", ticks.labels[t]);
    }
    draw_line(canvas, (Point){x.from, y.from}, (Point){x.to, y.from}, "axis");
    draw_text(canvas, (Point){left + 1, 12}, "bold", shortened(y_name, 60));
    occupy(canvas, (Box){{left, 0}, {x.from - 4, canvas->height}});
    occupy(canvas, (Box){{left, y.from + 3}, {right, canvas->height}});
    return (Chart){x, y};
}

void draw_x_axis(Canvas *canvas, const Chart *chart, const char *name)
{
    const Scale *x = &chart->x;
    const double base = chart->y.from,
                 room = 30 + fmax(text_width(amount(x->low)), text_width(amount(x->high)));
    const Ticks ticks = ticks_of(x, fmin((x->to - x->from) / room, 14));
    for (size_t t = 0; t < ticks.count; t++) {
        const double across = pixel_of(x, ticks.values[t]);
        const bool is_at_edge = across + text_width(ticks.labels[t]) / 2 > PICTURE_WIDTH;
        draw_line(canvas, (Point){across, base}, (Point){across, base + 5}, "axis");
        draw_text(canvas, (Point){across, base + 15}, is_at_edge ? "faint end" : "faint mid",
                  ticks.labels[t]);
    }
    if (name)
        draw_text(canvas, (Point){(x->from + x->to) / 2, base + 35}, "bold mid",
                  shortened(name, 60));
}
