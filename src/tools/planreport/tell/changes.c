// What a plan changes: the saving, who moves, and who is left out.
#include "base/sort.h"
#include "section.h"
#include "story.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/names.h"
#include "tools/planreport/read/objective.h"
#include "tools/planreport/read/rows.h"
#include "tools/planreport/words.h"
#include "verdict.h"

// A group for the rows that agree in these columns, with the largest first.
static Part list_by_keys(const Plan *plan, const size_t *rows, size_t count, const size_t *columns,
                         size_t width)
{
    const Buckets sets = rows_by_keys(plan->table, rows, count, columns, width);
    Ranked *order = KEPT(Ranked, sets.count);
    for (size_t s = 0; s < sets.count; s++)
        order[s] = (Ranked){-(double)bucket_size(&sets, s), s};
    sort_ranked(order, sets.count);
    const Part part = {.groups = KEPT(Group, sets.count), .group_count = sets.count};
    for (size_t s = 0; s < sets.count; s++)
        part.groups[s] = (Group){.rows = bucket_members(&sets, order[s].index),
                                 .count = bucket_size(&sets, order[s].index),
                                 .line = NONE};
    return part;
}

// Each of the list's groups has a name, under the title.
static void add_list(const Story *story, const Part *list, const char *heading, const char *title)
{
    const Plan *plan = story->plan;
    const Story listing = {plan, list, story->detail, story->section};
    Sheet *sheet = begin_sheet(story->section, heading, list->group_count, story->detail);
    const Statistics *tallies = group_tallies(&listing, plan->weights);
    double *demands = KEPT(double, sheet->rows);
    for (size_t g = 0; g < sheet->rows; g++)
        demands[g] = plan->weights && !isnan(tallies[g].low) ? tallies[g].sum : NAN;
    add_texts(sheet, title, group_names(&listing));
    add_numbers(sheet, "Rows", group_sizes(&listing), AMOUNTS);
    add_numbers(sheet,
                plan->weights ? capitalized(column_name(plan->table, plan->weight_column)) : "",
                demands, AMOUNTS);
    add_members(&listing, sheet);
    sheet->members_name = "Who";
}

static void list_moves(const Story *story)
{
    const Plan *plan = story->plan;
    const Part *part = story->part;
    const char **new_names = KEPT(const char *, plan->table->rows);
    for (const Group *group = part->groups; group < part->groups + part->group_count; group++)
        for (size_t r = 0; r < group->count; r++)
            new_names[group->rows[r]] = group->name;
    size_t *rows = KEPT(size_t, part->count), count = 0;
    for (size_t r = 0; r < part->count; r++)
        if (has_moved(plan, part->rows[r]))
            rows[count++] = part->rows[r];
    const Part moves =
        list_by_keys(plan, rows, count, (size_t[]){plan->start_column, plan->group_column}, 2);
    for (Group *move = moves.groups; move < moves.groups + moves.group_count; move++)
        move->name = phrase("%s to %s", cell_name(plan->table, *move->rows, plan->start_column),
                            new_names[*move->rows] ? new_names[*move->rows] : "no group");
    add_list(story, &moves, "Who moves", "From where to where");
}

static void add_saving(const Story *story)
{
    const Plan *plan = story->plan;
    const double gain = gain_over_start(plan->summary, story->part->line),
                 start = number_in(plan->summary, story->part->line, "start_objective");
    if (isnan(gain) || fabs(gain) < 5e-5 || plan->has_relative_offsets)
        return;
    const char *unit = objective_unit(story);
    add_fact(story->section, "At the start", in_unit(amount(start), unit));
    add_fact(story->section,
             is_maximized(plan) ? (gain > 0 ? "Gain" : "Loss")
             : gain > 0         ? "Saving"
                                : "Extra cost",
             phrase("%s (%s)", in_unit(amount(fabs(gain * start)), unit), percent(fabs(gain))));
}

static size_t count_newcomers(const Story *story)
{
    const Part *start = story->part->start;
    size_t count = 0;
    for (size_t r = 0; start && r < start->left_out; r++)
        count += !table_is_blank(story->plan->table, start->out_rows[r], story->plan->group_column);
    return count;
}

void tell_changes(const Story *story)
{
    const Plan *plan = story->plan;
    const Part *part = story->part;
    Section *section = story->section;
    const size_t moves = moved_rows(story->plan, story->part);
    const bool is_judged = !isnan(number_in(plan->summary, part->line, "broken"));
    if (part->start && (moves > 0 || !is_judged))
        section->headline =
            joined(section->headline,
                   moves == 0 ? "No row moves."
                              : phrase("The plan moves %s of %s.", amount((double)moves),
                                       counted(part->count - part->start->left_out, "row")));
    const size_t newcomers = count_newcomers(story);
    if (newcomers > 0 && !is_judged)
        section->headline =
            joined(section->headline, phrase("%s had no start.", counted(newcomers, "row")));
    if (plan->summary)
        section->headline =
            joined(section->headline, progress_words(plan->summary, part->line, part->objective));
    add_saving(story);
    if (moves > 0)
        list_moves(story);
}

void tell_left_out(const Story *story)
{
    const Plan *plan = story->plan;
    const Part *part = story->part;
    if (part->left_out == 0)
        return;
    const char *heading = is_cover(plan) ? "Not reached" : "Left out";
    add_fact(story->section, heading, counted(part->left_out, "row"));
    const bool has_reasons = plan->reason_column != NONE;
    const Part reasons = list_by_keys(plan, part->out_rows, part->left_out,
                                      has_reasons ? &plan->reason_column : &plan->group_column, 1);
    for (Group *reason = reasons.groups; reason < reasons.groups + reasons.group_count; reason++) {
        const char *words =
            has_reasons ? cell_name(plan->table, *reason->rows, plan->reason_column) : "";
        reason->name = *words ? words : "none is given";
    }
    add_list(story, &reasons, heading, "Reason");
}
