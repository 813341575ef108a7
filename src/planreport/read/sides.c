#include "sides.h"

#include "../arena.h"
#include "by.h"
#include "ids.h"
#include "message.h"
#include "sort.h"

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

static Index index_of(const Plan *plan, const Table *side)
{
    const size_t leading = leading_columns(side);
    Index index = {.plan = plan,
                   .plan_columns = KEPT(size_t, leading + 2),
                   .side_columns = KEPT(size_t, leading + 2)};
    for (size_t c = 0; c < leading; c++)
        share_column(&index, matching_column(plan, side, c), c);
    share_column(&index, plan->k_column, column_named(side, "k"));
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

// The solver may have had few --digits, which shows in what it wrote.
static bool agrees(double written, double computed)
{
    double tolerance = 1e-6;
    for (int digits = 6; digits > 0; digits--)
        if (strtod(phrase("%.*g", digits, written), NULL) == written)
            tolerance = pow(10, 1 - digits);
    return isnan(computed) || fabs(written - computed) <= tolerance * fabs(written);
}

// Where the plan does not show the objective, the groups' costs may.
static bool has_objective(const Plan *plan, const Part *part, double objective)
{
    if (plan->kind != TERRITORIES && plan->kind != FACILITIES)
        return agrees(objective, objective_of(plan, part));
    double sum = 0, most = 0;
    for (const Group *group = part->groups; group < part->groups + part->group_count; group++) {
        sum += number_in(plan->groups, group->line, "cost");
        most = fmax(most, number_in(plan->groups, group->line, "cost"));
    }
    const bool may_be_diameter = plan->kind == TERRITORIES && part->group_count > 0 &&
                                 table_is_blank(plan->table, *part->rows, trait_column(plan));
    return agrees(objective, sum) || (may_be_diameter && objective >= most);
}

static bool describes(const Plan *plan, const Part *part, size_t line)
{
    const double groups = number_in(plan->summary, line, "groups");
    if (part->group_count == 0)
        return isnan(groups);
    return groups == (double)part->group_count &&
           has_objective(plan, part, number_in(plan->summary, line, "objective"));
}

static void join_summary(Plan *plan)
{
    Index index = index_of(plan, plan->summary);
    for (Part *part = plan->parts; part < plan->parts + plan->part_count; part++) {
        size_t count = 0;
        const size_t *lines = lines_for(&index, *part->rows, &count);
        for (size_t l = 0; l < count; l++) {
            if (!describes(plan, part, lines[l]))
                continue;
            if (part->line == NONE)
                part->line = lines[l];
            else if (number_in(plan->summary, lines[l], "objective") !=
                     number_in(plan->summary, part->line, "objective"))
                die("%s:%zu: this and an earlier row could each be the plan's; give only its own",
                    plan->summary->header.file, plan->summary->lines[lines[l]]);
        }
        if (part->line == NONE)
            die("%s: this is the summary of another plan: no row has its groups and objective%s%s",
                plan->summary->header.file, *part->label ? " for " : "", part->label);
    }
    index_free(&index);
}

static void join_groups(Plan *plan)
{
    Index index = index_of(plan, plan->groups);
    for (Part *part = plan->parts; part < plan->parts + plan->part_count; part++)
        for (Group *group = part->groups; group < part->groups + part->group_count; group++) {
            size_t count = 0;
            const size_t *lines = lines_for(&index, *group->rows, &count);
            if (count != 1 || number_in(plan->groups, *lines, "count") != (double)group->count)
                die("%s: these are the groups of another plan: here group %s has %zu row%s%s%s",
                    plan->groups->header.file, group->name, group->count, plural(group->count),
                    *part->label ? " for " : "", part->label);
            group->line = *lines;
        }
    index_free(&index);
}

void join_side_files(Plan *plan)
{
    if (plan->groups)
        join_groups(plan);
    if (plan->summary)
        join_summary(plan);
}
