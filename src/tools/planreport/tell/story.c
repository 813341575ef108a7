#include "story.h"

#include "section.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/names.h"
#include "tools/planreport/read/sums.h"
#include "tools/planreport/words.h"

// In bytes. Unless all lists are short, only their openings show at first.
enum { SHORT_LIST = 250, LIST_OPENING = 40 };

const char *objective_unit(const Story *story)
{
    const char *name = story->part->objective;
    const bool is_plain =
        name && (story->plan->kind == DIVISIONS ||
                 text_is_among(text_of(name), "total distance,largest distance,largest change"));
    return is_plain ? story->plan->unit : NULL;
}

const char **group_names(const Story *story)
{
    const char **names = KEPT(const char *, story->part->group_count);
    for (size_t g = 0; g < story->part->group_count; g++)
        names[g] = story->part->groups[g].name;
    return names;
}

const double *group_sizes(const Story *story)
{
    double *sizes = KEPT(double, story->part->group_count);
    for (size_t g = 0; g < story->part->group_count; g++)
        sizes[g] = (double)story->part->groups[g].count;
    return sizes;
}

double *listed_values(const Story *story, const char *name)
{
    double *values = KEPT(double, story->part->group_count);
    for (size_t g = 0; g < story->part->group_count; g++)
        values[g] = number_in(story->plan->groups, story->part->groups[g].line, name);
    return values;
}

const Statistics *group_tallies(const Story *story, const double *values)
{
    Statistics *tallies = KEPT(Statistics, story->part->group_count);
    for (size_t g = 0; g < story->part->group_count; g++)
        tallies[g] = statistics_of(story->plan, values, story->part->groups[g].rows,
                                   story->part->groups[g].count);
    return tallies;
}

const char **sheet_hints(const Story *story)
{
    const Sheet *sheet = story->section->sheets;
    const char **hints = KEPT(const char *, story->part->group_count);
    for (size_t g = 0; g < story->part->group_count; g++) {
        Buffer hint = {0};
        buffer_printf(&hint, "%s %s", sheet->columns->name, story->part->groups[g].name);
        for (size_t c = 1; g < sheet->rows && c < sheet->width; c++)
            if (*sheet->columns[c].cells[g])
                buffer_printf(&hint, "\n%s: %s", sheet->columns[c].name,
                              sheet->columns[c].cells[g]);
        hints[g] = kept_string(&hint);
    }
    return hints;
}

static const char *member_name(const Plan *plan, size_t row)
{
    const double lots = plan->kind == LOTS ? number_in(plan->table, row, "multiplier") : NAN;
    return isnan(lots) ? row_name(plan, row) : phrase("%s (%s)", row_name(plan, row), amount(lots));
}

// Goes on from the member `next`, until about so many bytes are used.
static const char *list_members(const Plan *plan, const Group *group, size_t *next, size_t bytes)
{
    Buffer list = {0};
    while (*next < group->count && list.length < bytes) {
        const size_t mark = arena_mark();
        buffer_printf(&list, "%s%s", list.length ? ", " : "",
                      member_name(plan, group->rows[(*next)++]));
        arena_release(mark);
    }
    return kept_string(&list);
}

const double *sums_before(const Story *story, const double *amounts)
{
    const Part *part = story->part;
    double *sums =
        moved_rows(story->plan, story->part) > 0 ? KEPT(double, part->group_count) : NULL;
    for (size_t g = 0; sums && g < part->group_count; g++) {
        const Group *earlier = part->groups[g].predecessor;
        sums[g] = !earlier  ? NAN
                  : amounts ? statistics_of(story->plan, amounts, earlier->rows, earlier->count).sum
                            : (double)earlier->count;
    }
    return sums;
}

Series series_of_sum(const Story *story, const Sum *sum)
{
    const size_t count = story->part->group_count;
    double *values = KEPT(double, count), *lows = KEPT(double, count), *highs = KEPT(double, count);
    for (size_t g = 0; g < count; g++) {
        const Group *group = &story->part->groups[g];
        values[g] = sum_of(story->plan, sum, group);
        lows[g] = low_limit(story->plan, sum, group);
        highs[g] = high_limit(story->plan, sum, group);
    }
    return (Series){sum->name, values, highs, lows,
                    sum->amounts ? sums_before(story, sum->amounts) : NULL};
}

static const char *limit_words(double low, double high)
{
    return isnan(low)    ? (isnan(high) ? "" : phrase("up to %s", amount(high)))
           : isnan(high) ? phrase("from %s", amount(low))
                         : span(amount(low), amount(high));
}

// Limits that all groups share are said once, under the sheet.
void add_sums(const Story *story, Sheet *sheet)
{
    const Plan *plan = story->plan;
    for (const Sum *sum = plan->sums; sum < plan->sums + plan->sum_count; sum++) {
        const Series series = series_of_sum(story, sum);
        const char **limits = KEPT(const char *, sheet->rows);
        bool differ = false;
        for (size_t g = 0; g < sheet->rows; g++) {
            limits[g] = limit_words(series.lows[g], series.highs[g]);
            differ = differ || strcmp(limits[g], *limits) != 0;
        }
        if (!is_listed_anyway(plan, sum))
            add_numbers(sheet, sum->name, series.values, AMOUNTS);
        if (differ)
            add_texts(sheet, phrase("%s allowed", sum->name), limits);
        else if (**limits)
            sheet->note = joined(sheet->note, phrase("%s allowed: %s.", sum->name, *limits));
    }
}

void add_members(const Story *story, Sheet *sheet)
{
    Members *members = KEPT(Members, sheet->rows);
    size_t all = 0;
    bool are_short = true;
    for (size_t g = 0; g < sheet->rows; g++) {
        size_t next = 0;
        all += story->part->groups[g].count;
        list_members(story->plan, &story->part->groups[g], &next, SHORT_LIST);
        are_short = are_short && next == story->part->groups[g].count;
    }
    for (size_t g = 0; g < sheet->rows; g++) {
        const Group *group = &story->part->groups[g];
        size_t next = 0;
        members[g].first =
            list_members(story->plan, group, &next, are_short ? SHORT_LIST : LIST_OPENING);
        members[g].after_first = group->count - next;
        members[g].rest = list_members(story->plan, group, &next,
                                       story->detail->member_bytes * group->count / all);
        members[g].after_rest = group->count - next;
    }
    sheet->members = members;
    sheet->members_name = story->plan->kind == LOTS ? "Branches (lots for each)" : "Members";
}
