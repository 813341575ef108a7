// The reports of tables that are shown much as they are: pareto's, and a solver's groups.
#include "base/sort.h"
#include "reports.h"
#include "section.h"
#include "table/ids.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/draw/bars.h"
#include "tools/planreport/draw/curve.h"
#include "tools/planreport/draw/traces.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/words.h"

#include <float.h>

enum { MOST_CURVES = 3 };

Report report_groups(const Table *groups, const Detail *detail)
{
    Report report = {.title = "Groups"};
    Section *section = add_section(&report, "", detail);
    const size_t count = groups->rows, *rows = keep(new_sequence(count)),
                 sizes = column_named(groups, "count"), loads = column_named(groups, "load");
    const size_t leading = column_named(groups, "group"),
                 heirs = column_named(groups, "group_name");
    size_t plans = 0;
    free(number_by_keys(groups, keep(new_sequence(leading)), leading, &plans));
    section->headline = phrase("%s%s.", counted(count, "group"),
                               plans > 1 ? phrase(" of %s", counted(plans, "plan")) : "");
    Sheet *sheet = begin_sheet(section, NULL, count, detail);
    for (size_t c = 0; c < groups->header.width; c++)
        add_table_column(sheet, groups, c, rows, c == sizes || c == loads);
    const char **names = KEPT(const char *, count);
    for (size_t row = 0; row < count; row++)
        names[row] = cell_name(
            groups, row, heirs != NONE && !table_is_blank(groups, row, heirs) ? heirs : leading);
    const Series series[] = {{.name = "Size", .values = numbers_of(groups, sizes)},
                             {.name = "Load",
                              .values = numbers_of(groups, loads),
                              .highs = numbers_of(groups, column_named(groups, "capacity"))}};
    if (detail->marks > 0)
        add_picture(section, draw_bars(&(Bars){"Group", names, NULL, count}, series,
                                       loads == NONE ? 1 : 2, NULL));
    return report;
}

static const char *choice_words(const Choices *choices, size_t row)
{
    Buffer words = {0};
    if (choices->names)
        buffer_printf(&words, "%s, with ", choices->names[row]);
    for (size_t d = 0; d < MIN(choices->values.dimensions, 4); d++)
        buffer_printf(&words, "%s%s %s", d ? ", " : "", choices->aims[d].name,
                      amount(vector_at(&choices->values, row)[d]));
    return kept_string(&words);
}

static void fill_sheet(Section *section, const Table *table, const Choices *choices,
                       const Detail *detail)
{
    Sheet *sheet = begin_sheet(section, NULL, choices->values.count, detail);
    // The front comes first, from left to right.
    Ranked *order = KEPT(Ranked, choices->values.count);
    for (size_t row = 0; row < choices->values.count; row++)
        order[row] = (Ranked){
            choices->is_on_front[row] ? fmin(*vector_at(&choices->values, row), DBL_MAX) : INFINITY,
            row};
    sort_ranked(order, choices->values.count);
    size_t *rows = KEPT(size_t, sheet->rows);
    for (size_t r = 0; r < sheet->rows; r++) {
        rows[r] = choices->rows[order[r].index];
        sheet->chosen_row = order[r].index == choices->knee ? r + 1 : sheet->chosen_row;
    }
    for (size_t c = 0; c < table->header.width; c++) {
        bool is_aim = false;
        for (size_t d = 0; d < MIN(choices->values.dimensions, 4); d++)
            is_aim = is_aim || choices->aims[d].column == c;
        add_table_column(sheet, table, c, rows, is_aim);
    }
}

static Picture draw_one_aim(const Choices *choices)
{
    const size_t count = choices->values.count;
    const char **names = KEPT(const char *, count);
    for (size_t row = 0; row < count; row++)
        names[row] = choices->names ? choices->names[row] : phrase("%zu", row + 1);
    return draw_bars(&(Bars){"Row", names, NULL, count},
                     &(Series){.name = choices->aims->name, .values = choices->values.values}, 1,
                     NULL);
}

// Its line is the series' own front, where the aims are two and their senses are known.
static Trace trace_of(const Choices *series, size_t aim, Look look)
{
    const size_t count = series->values.count;
    Point *dots = KEPT(Point, count), *line = KEPT(Point, count);
    const char **hints = KEPT(const char *, count);
    Ranked *order = KEPT(Ranked, count);
    size_t on_line = 0;
    for (size_t row = 0; row < count; row++) {
        dots[row] =
            (Point){vector_at(&series->values, row)[0], vector_at(&series->values, row)[aim]};
        hints[row] = phrase("%s\n%s", series->label, choice_words(series, row));
        if (!isnan(dots[row].x) && (series->is_on_front[row] || series->aims->sign == 0))
            order[on_line++] = (Ranked){dots[row].x, row};
    }
    sort_ranked(order, on_line);
    for (size_t p = 0; p < on_line; p++)
        line[p] = dots[order[p].index];
    return (Trace){series->label, look, line, dots, hints, on_line, count};
}

static Picture draw_series(const Choices *choices, size_t aim, const Detail *detail)
{
    Trace *traces = KEPT(Trace, choices->series_count);
    for (size_t s = 0; s < choices->series_count; s++)
        traces[s] = trace_of(&choices->series[s], aim, (Look)(s % COLOURS));
    const TraceFrame frame = {
        .x_name = axis_name(*choices->aims),
        .y_name = axis_name(choices->aims[aim]),
        .caption = choices->aims->sign == 0
                       ? NULL
                       : "Each line joins the rows of a series that no other row of it beats."};
    return draw_traces(traces, choices->series_count, &frame, detail);
}

static void tell_choices(Section *section, const Table *table, const Choices *choices,
                         const Detail *detail)
{
    const char *all = counted(choices->values.count, "option");
    section->headline =
        phrase("%s%s",
               choices->values.count == 1 ? phrase("One option: %s.", choice_words(choices, 0))
               : choices->front_count == choices->values.count
                   ? phrase("%s to choose from.", all)
                   : phrase("Of %s, %s worth choosing from.", all,
                            choices->front_count == 1
                                ? "1 is"
                                : phrase("%s are", amount((double)choices->front_count))),
               choices->knee == NONE ? ""
                                     : phrase(" The best balance, at the knee, is %s.",
                                              choice_words(choices, choices->knee)));
    fill_sheet(section, table, choices, detail);
    if (detail->marks > 0 && choices->values.dimensions == 1)
        add_picture(section, draw_one_aim(choices));
    for (size_t aim = 1;
         detail->marks > 0 && aim < MIN(choices->values.dimensions, MOST_CURVES + 1); aim++)
        add_picture(section, choices->series ? draw_series(choices, aim, detail)
                                             : draw_curve(choices, aim, detail));
}

Report report_choices(const Table *table, const Choices *choices, size_t count,
                      const Detail *detail)
{
    Report report = {.title = "Trade-off"};
    for (size_t c = 0; c < count; c++) {
        Section *section = add_section(&report, choices[c].label, detail);
        if (!section)
            break;
        tell_choices(section, table, &choices[c], detail);
    }
    return report;
}
