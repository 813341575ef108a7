#include "bands.h"

#include "axes.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/cells.h"

enum { HEIGHT = 520 };

// Prices that spread over so many times the least get logarithmic scales.
static const double WIDE_SPREAD = 30;

static double new_price_of(const Plan *plan, const Group *group)
{
    return number_in(plan->table, *group->rows, "new_price");
}

// One serves both axes, so that the diagonal is "no change".
static Scale scale_of(const Plan *plan, const Part *part)
{
    const Statistics old = statistics_of(plan, plan->old_prices, part->rows, part->count);
    Scale scale = {.low = old.low, .high = old.high};
    double least_new = INFINITY;
    for (const Group *group = part->groups; group < part->groups + part->group_count; group++) {
        least_new = fmin(least_new, new_price_of(plan, group));
        scale.high = fmax(scale.high, new_price_of(plan, group));
    }
    scale.low = fmin(scale.low, least_new);
    scale.is_logarithmic =
        scale.low > 0 && scale.high > WIDE_SPREAD * scale.low &&
        (plan->has_relative_offsets || scale.high > 10 * WIDE_SPREAD * least_new);
    return with_margin(scale, 0.04);
}

static void draw_rows(Canvas *canvas, const Chart *chart, const Plan *plan, const Group *group,
                      bool has_marks, double grain)
{
    const double new_price = new_price_of(plan, group);
    Segment *dots = KEPT(Segment, group->count);
    for (size_t r = 0; r < group->count; r++) {
        const double old_price = plan->old_prices[group->rows[r]];
        const Point at = chart_point(chart, old_price, new_price);
        dots[r] = (Segment){at, at};
        if (has_marks)
            draw_mark(canvas, at, 3.2, 0, "mark",
                      phrase("%s\nFrom %s to %s", row_name(plan, group->rows[r]), price(old_price),
                             price(new_price)));
    }
    if (!has_marks)
        draw_strokes(canvas, dots, group->count, grain, "dots fat");
}

static Segment step_of(const Chart *chart, const Plan *plan, const Group *group)
{
    const Statistics old = statistics_of(plan, plan->old_prices, group->rows, group->count);
    return (Segment){chart_point(chart, old.low, new_price_of(plan, group)),
                     chart_point(chart, old.high, new_price_of(plan, group))};
}

Picture draw_bands(const Plan *plan, const Part *part, const char *const *hints,
                   const Detail *detail)
{
    Canvas canvas = new_canvas(PICTURE_WIDTH, HEIGHT);
    const Scale scale = scale_of(plan, part);
    const Chart chart = begin_chart(&canvas, 0, PICTURE_WIDTH, scale, scale, "New price");
    draw_x_axis(&canvas, &chart, "Old price");
    draw_line(&canvas, chart_point(&chart, scale.low, scale.low),
              chart_point(&chart, scale.high, scale.high), "guide");
    const size_t stride = (part->group_count + detail->marks - 1) / detail->marks;
    for (size_t g = 0; g < part->group_count; g += stride) {
        const Segment step = step_of(&chart, plan, &part->groups[g]);
        begin_group(&canvas, g / stride % 2, hints[g]);
        draw_box(&canvas, (Box){{step.from.x - 0.5, step.from.y}, {step.to.x + 0.5, chart.y.from}},
                 "band");
        draw_line(&canvas, step.from, step.to, "line");
        draw_rows(&canvas, &chart, plan, &part->groups[g], part->count <= detail->marks / 4,
                  detail->grain);
        end_group(&canvas);
        occupy(&canvas, (Box){{step.from.x, step.from.y - 3}, {step.to.x, chart.y.from}});
    }
    for (size_t g = part->group_count; stride == 1 && g-- > 0;)
        draw_label(&canvas, step_of(&chart, plan, &part->groups[g]).from, 5, "bold",
                   price(new_price_of(plan, &part->groups[g])));
    return finish_canvas(
        &canvas, phrase("Each step is a band, with its new price; dots are the old prices. Those "
                        "above the dashed line rise, and those below it fall.%s%s",
                        scale.is_logarithmic ? " Both scales are logarithmic." : "",
                        stride > 1 ? phrase(" One band in %zu is shown.", stride) : ""));
}
