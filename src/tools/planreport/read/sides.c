#include "sides.h"

#include "base/message.h"
#include "base/sort.h"
#include "by.h"
#include "cells.h"
#include "kind.h"
#include "names.h"
#include "objective.h"
#include "table/ids.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/words.h"

// A side file's lines, by the columns that it shares with the plan.
typedef struct {
    const Plan *plan;
    size_t *plan_columns, *side_columns, width;
    Dictionary keys;
    Buckets lines;
    Buffer key;
} Index;

static void share_column(Index *index, size_t plan_column, size_t side_column)
{
    index->plan_columns[index->width] = plan_column;
    index->side_columns[index->width] = side_column;
    index->width += plan_column != NONE && side_column != NONE;
}

static Text key_of(Index *index, const Table *table, size_t row, const size_t *columns)
{
    index->key.length = 0;
    add_row_key(&index->key, table, row, columns, index->width);
    return buffer_text(&index->key);
}

static Index index_of(const Plan *plan, const Table *side, size_t k_column)
{
    const size_t leading = leading_columns(side);
    Index index = {.plan = plan,
                   .plan_columns = KEPT(size_t, leading + 2),
                   .side_columns = KEPT(size_t, leading + 2)};
    for (size_t c = 0; c < leading; c++)
        share_column(&index, matching_column(plan, side, c), c);
    share_column(&index, k_column, column_named(side, "k"));
    if (side == plan->groups)
        share_column(&index, plan->group_column, column_named(side, "group"));
    size_t *numbers = NEW(size_t, side->rows);
    for (size_t line = 0; line < side->rows; line++)
        numbers[line] = dictionary_add(&index.keys, key_of(&index, side, line, index.side_columns));
    index.lines = buckets_of(numbers, side->rows, index.keys.count);
    free(numbers);
    return index;
}

static const size_t *lines_for(Index *index, size_t row, size_t *count)
{
    const size_t number =
        dictionary_find(&index->keys, key_of(index, index->plan->table, row, index->plan_columns));
    *count = number == NONE ? 0 : bucket_size(&index->lines, number);
    return number == NONE ? NULL : bucket_members(&index->lines, number);
}

static void index_free(Index *index)
{
    dictionary_free(&index->keys);
    buckets_free(&index->lines);
    buffer_free(&index->key);
}

// For a summary that names no objective: each solver's has columns of its own, or none.
static bool is_of_kind(const Table *summary, Kind kind)
{
    static const char *const MARKS[] = {
        [DIVISIONS] = "sense", [PRICES] = "target", [LOTS] = "pieces"};
    for (Kind other = DIVISIONS; kind != PLAIN && other <= LOTS; other++) {
        const size_t column = MARKS[other] ? column_named(summary, MARKS[other]) : NONE;
        if ((column != NONE && column >= leading_columns(summary)) !=
            (MARKS[other] && other == kind))
            return false;
    }
    return true;
}

static void find_line(const Plan *plan, Part *part, const size_t *lines, size_t count)
{
    const Table *summary = plan->summary;
    size_t likely = NONE;
    for (const size_t *line = lines; line < lines + count && part->line == NONE; line++) {
        const double groups = number_in(summary, *line, "groups");
        const size_t moves = later_column_named(summary, "moves");
        if ((isnan(groups) ? 0 : groups) != (double)part->group_count ||
            (part->start && moves != NONE &&
             table_optional_number(summary, *line, moves) != (double)moved_rows(plan, part)))
            continue;
        likely = *line;
        part->objective = isnan(groups) ? "objective" : explain_objective(plan, part, *line);
        part->line = part->objective ? *line : NONE;
    }
    // Costs of opening, or for a unit, are not in the plan.
    const bool may_have_fees = plan->kind == TERRITORIES || plan->kind == FACILITIES;
    if (part->line == NONE && likely != NONE && may_have_fees &&
        (!plan->groups || is_worst_case(plan, part))) {
        part->line = likely;
        part->objective = "objective";
    }
}

static const char *failed_ks(Index *series, const Part *part)
{
    size_t count = 0;
    const size_t *lines = lines_for(series, *part->rows, &count);
    const Table *summary = series->plan->summary;
    Buffer ks = {0};
    for (size_t l = 0; l < count; l++)
        if (isnan(number_in(summary, lines[l], "groups")))
            buffer_printf(&ks, "%s%.0f", ks.length ? ", " : "", number_in(summary, lines[l], "k"));
    return ks.length ? shortened(kept_string(&ks), 80) : NULL;
}

static void join_summary(Plan *plan)
{
    const char *file = plan->summary->header.file;
    const bool is_of_other_solver = plan->objective
                                        ? plan->kind != PLAIN && plan->kind != plan->objective->kind
                                        : !is_of_kind(plan->summary, plan->kind);
    if (is_of_other_solver)
        die("%s: this is the summary of another solver than the plan's", file);
    Index index = index_of(plan, plan->summary, plan->k_column),
          series = index_of(plan, plan->summary, NONE);
    bool is_checked = true;
    for (Part *part = plan->parts; part < plan->parts + plan->part_count; part++) {
        size_t count = 0;
        const size_t *lines = lines_for(&index, *part->rows, &count);
        find_line(plan, part, lines, count);
        if (part->line == NONE)
            die("%s: this is the summary of another plan: no row has its groups and objective%s%s",
                file, *part->label ? " for " : "", part->label);
        is_checked =
            is_checked && (part->group_count == 0 || explain_objective(plan, part, part->line));
        if (plan->k_column != NONE && (part == plan->parts || part->series != part[-1].series))
            part->failed_ks = failed_ks(&series, part);
    }
    if (!is_checked) {
        plan->doubt = "The plan's distances do not add up to the summary's objective, so what is "
                      "said of that rests on the summary alone.";
        warn("%s: the plan's distances do not add up to this objective; if it is the same run's, "
             "with further costs or other weights, give --groups or -c too",
             file);
    }
    index_free(&index);
    index_free(&series);
}

static void join_groups(Plan *plan)
{
    // Here a column k is that of a sweep, or of --by.
    Index index = index_of(plan, plan->groups, column_named(plan->table, "k"));
    for (Part *part = plan->parts; part < plan->parts + plan->part_count; part++)
        for (Group *group = part->groups; group < part->groups + part->group_count; group++) {
            size_t count = 0;
            const size_t *lines = lines_for(&index, *group->rows, &count);
            if (count != 1 || number_in(plan->groups, *lines, "count") != (double)group->count)
                die("%s: these are the groups of another plan: here group %s has %zu row%s%s%s",
                    plan->groups->header.file, number_of_group(plan, group), group->count,
                    plural(group->count), *part->label ? " for " : "", part->label);
            group->line = *lines;
        }
    index_free(&index);
}

bool adds_up_to(const Plan *plan, size_t column, size_t listed)
{
    if (listed == NONE || (column != NONE && !holds_numbers(plan->table, column, true)))
        return false;
    for (const Part *part = plan->parts; part < plan->parts + plan->part_count; part++)
        for (const Group *group = part->groups; group < part->groups + part->group_count; group++) {
            double sum = 0;
            for (const size_t *row = group->rows; row < group->rows + group->count; row++)
                sum += column == NONE ? 1 : table_optional_number(plan->table, *row, column);
            const size_t mark = arena_mark();
            const bool is_same =
                agrees(table_optional_number(plan->groups, group->line, listed), sum);
            arena_release(mark);
            if (!is_same)
                return false;
        }
    return true;
}

// The loads show which column the solver took for the demand, if any.
static void settle_demand(Plan *plan)
{
    Table *table = plan->table;
    const size_t loads = column_named(plan->groups, "load");
    if (loads == NONE || assigned_name(&table->header, "weight") ||
        (plan->weights && adds_up_to(plan, plan->weight_column, loads)))
        return;
    size_t column = adds_up_to(plan, NONE, loads) ? plan->group_column : 0;
    while (column < plan->group_column && !adds_up_to(plan, column, loads))
        column++;
    plan->weight_column = column < plan->group_column ? column : NONE;
    plan->weights = numbers_of(table, plan->weight_column);
    if (plan->weights)
        table->header.taken[column] = true;
}

void join_side_files(Plan *plan)
{
    if (plan->groups) {
        join_groups(plan);
        settle_demand(plan);
    }
    if (plan->summary)
        join_summary(plan);
}
