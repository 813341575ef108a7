#include "traces.h"

#include "axes.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/words.h"

enum { HEIGHT = 400, LONGEST_NAME = 22, MOST_IN_LEGEND = 20, LEGEND_STEP = 17 };

static void widen(Chart *chart, const Point *points, size_t count)
{
    for (const Point *point = points; point < points + count; point++)
        if (isfinite(point->x + point->y)) {
            chart->x.low = fmin(chart->x.low, point->x);
            chart->x.high = fmax(chart->x.high, point->x);
            chart->x.is_whole = chart->x.is_whole && point->x == floor(point->x);
            chart->y.low = fmin(chart->y.low, point->y);
            chart->y.high = fmax(chart->y.high, point->y);
        }
}

static Chart scales_of(const Trace *traces, size_t count, const TraceFrame *frame)
{
    const double reach = frame->least_reach > 0 ? frame->least_reach : -INFINITY;
    Chart chart = {{.low = INFINITY, .high = -INFINITY, .is_whole = true},
                   {.low = -reach, .high = reach}};
    for (const Trace *trace = traces; trace < traces + count; trace++) {
        if (trace->line)
            widen(&chart, trace->line, trace->line_count);
        if (trace->dots)
            widen(&chart, trace->dots, trace->dot_count);
    }
    return (Chart){frame->columns ? (Scale){.low = -0.5, .high = (double)frame->column_count - 0.5}
                                  : with_margin(chart.x, 0.04),
                   with_margin(chart.y, 0.06)};
}

// Long names take turns on two lines.
static void name_columns(Canvas *canvas, const Chart *chart, const TraceFrame *frame)
{
    const double slot = (chart->x.to - chart->x.from) / (double)frame->column_count;
    bool are_long = false;
    for (size_t c = 0; c < frame->column_count; c++)
        are_long = are_long || text_width(frame->columns[c]) > slot - 6;
    for (size_t c = 0; c < frame->column_count; c++) {
        const double across = pixel_of(&chart->x, (double)c),
                     room = fmin((are_long ? 2 : 1) * slot - 6,
                                 2 * fmin(across, canvas->width - across));
        draw_line(canvas, (Point){across, chart->y.from}, (Point){across, chart->y.to}, "grid");
        draw_text(canvas, (Point){across, chart->y.from + (are_long && c % 2 ? 31 : 15)}, "mid",
                  shortened(frame->columns[c], (size_t)fmax(room / CHARACTER_WIDTH, 2)));
    }
}

static void draw_trace(Canvas *canvas, const Chart *chart, const Trace *trace, size_t most_marks)
{
    Point *points = KEPT(Point, trace->line_count);
    size_t count = 0;
    for (size_t p = 0; p < trace->line_count; p++)
        if (isfinite(trace->line[p].x + trace->line[p].y))
            points[count++] = chart_point(chart, trace->line[p].x, trace->line[p].y);
    begin_group(canvas, trace->look, trace->name);
    draw_path(canvas, points, count, false, "line");
    for (size_t d = 0; d < trace->dot_count; d += 1 + trace->dot_count / (most_marks + 1))
        if (isfinite(trace->dots[d].x + trace->dots[d].y))
            draw_mark(canvas, chart_point(chart, trace->dots[d].x, trace->dots[d].y), 3.5,
                      trace->look, "mark", trace->hints[d]);
    end_group(canvas);
}

static void draw_legend(Canvas *canvas, const Trace *traces, size_t count, double left)
{
    for (size_t t = 0; t < count; t++) {
        const Point at = {left + 10, 40 + LEGEND_STEP * (double)t};
        begin_group(canvas, traces[t].look, NULL);
        draw_mark(canvas, at, 4.5, traces[t].look, "bar", NULL);
        draw_text(canvas, (Point){at.x + 11, at.y}, "", shortened(traces[t].name, LONGEST_NAME));
        end_group(canvas);
    }
}

Picture draw_traces(const Trace *traces, size_t count, const TraceFrame *frame,
                    const Detail *detail)
{
    Canvas canvas = new_canvas(PICTURE_WIDTH, HEIGHT);
    const size_t listed = count > MOST_IN_LEGEND ? 0 : count;
    double right = PICTURE_WIDTH;
    for (size_t t = 0; t < listed; t++)
        right =
            fmin(right, PICTURE_WIDTH - 30 - text_width(shortened(traces[t].name, LONGEST_NAME)));
    const Chart scales = scales_of(traces, count, frame),
                chart = begin_chart(&canvas, 0, right, scales.x, scales.y, frame->y_name);
    if (frame->columns)
        name_columns(&canvas, &chart, frame);
    else
        draw_x_axis(&canvas, &chart, frame->x_name);
    const size_t shown = MIN(count, detail->marks);
    for (size_t t = 0; t < shown; t++)
        draw_trace(&canvas, &chart, &traces[t], detail->marks / shown);
    draw_legend(&canvas, traces, listed, right);
    return finish_canvas(&canvas, frame->caption);
}
