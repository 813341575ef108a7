#include "by.h"

#include "base/message.h"
#include "cells.h"
#include "kind.h"
#include "table/ids.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/words.h"

enum { MOST_CANDIDATES = 100 };

// The odds against chance at which the order of group numbers alone makes a column likely, and
// sure.
static const double LIKELY = 20, SURE = 1000;

size_t *number_parts(const Plan *plan, size_t more, size_t *count)
{
    size_t *columns = NEW(size_t, plan->by_count + 2), width = plan->by_count;
    COPY(columns, plan->by_columns, width);
    if (plan->k_column != NONE)
        columns[width++] = plan->k_column;
    if (more != NONE)
        columns[width++] = more;
    size_t *numbers = number_by_keys(plan->table, columns, width, count);
    free(columns);
    return numbers;
}

bool is_by_column(const Plan *plan, size_t column)
{
    for (size_t c = 0; c < plan->by_count; c++)
        if (plan->by_columns[c] == column)
            return true;
    return false;
}

// Each table puts "old_" before a name that clashes with one of its own.
static size_t input_column(const Plan *plan, size_t column)
{
    const size_t renamed =
        column == NONE || column < plan->group_column
            ? NONE
            : column_named(plan->table, phrase("old_%s", plan->table->header.names[column]));
    return renamed == NONE && column != plan->group_column ? column : renamed;
}

size_t matching_column(const Plan *plan, const Table *side, size_t column)
{
    Text name = text_of(side->header.names[column]);
    size_t found = find_column(&plan->table->header, name);
    if (found == NONE && text_take_prefix(&name, "old_"))
        found = find_column(&plan->table->header, name);
    return input_column(plan, found);
}

// The first row that has another centre, price or lot than an earlier row of its group, or NONE.
static size_t first_misfit(const Plan *plan, size_t more)
{
    const Table *table = plan->table;
    const size_t trait = trait_column(plan);
    if (trait == NONE)
        return NONE;
    Plan finer = *plan;
    finer.by_columns[finer.by_count++] = plan->group_column;
    size_t count = 0, seen = 0, misfit = NONE, *group_of = number_parts(&finer, more, &count),
           *first_rows = NEW(size_t, count);
    for (size_t row = 0; row < table->rows && misfit == NONE; row++) {
        Scratch own, other;
        if (group_of[row] == seen)
            first_rows[seen++] = row;
        else if (!text_equal(table_text(table, row, trait, &own),
                             table_text(table, first_rows[group_of[row]], trait, &other)))
            misfit = row;
    }
    free(group_of);
    free(first_rows);
    return misfit;
}

// Each problem counts its groups from 1, mostly in order of first appearance. This is the logarithm
// of the odds against the column's parts all doing so by chance, and 0 if they do not.
static double evidence_of(const Plan *plan, size_t column, size_t *count)
{
    const Table *table = plan->table;
    size_t *part_of = number_parts(plan, column, count);
    double *highest = NEW(double, *count), evidence = 0, most = 0;
    bool counts_up = holds_numbers(table, plan->group_column, true);
    for (size_t row = 0; row < table->rows && counts_up; row++) {
        const double group = table_optional_number(table, row, plan->group_column);
        counts_up = !(group > highest[part_of[row]] + 1);
        highest[part_of[row]] = fmax(highest[part_of[row]], group);
    }
    for (size_t p = 0; p < *count && counts_up; p++) {
        evidence += lgamma(highest[p] + 1);
        most = fmax(most, lgamma(highest[p] + 1));
    }
    free(part_of);
    free(highest);
    // The whole plan counts up in any case, and for each k.
    return fmax(evidence - most * (double)table->rows / (double)plan->input_rows, 0);
}

static void guess_by_column(Plan *plan)
{
    const Table *table = plan->table;
    const size_t trait = trait_column(plan);
    const bool has_traits = trait != NONE && table->columns[trait].blanks < table->rows;
    if (has_traits && first_misfit(plan, NONE) == NONE)
        return;
    const size_t earlier_groups = column_named(table, "old_group");
    size_t best = NONE, fewest = table->rows / 2 + 1;
    double best_evidence = 0;
    for (size_t c = 0; c < MIN(plan->group_column, MOST_CANDIDATES); c++) {
        size_t count = 0;
        const double evidence =
            table->header.taken[c] && c != earlier_groups ? 0 : evidence_of(plan, c, &count);
        if (count > 0 && count < fewest &&
            (has_traits ? first_misfit(plan, c) == NONE : evidence > 0)) {
            best = c;
            fewest = count;
            best_evidence = evidence;
        }
    }
    if (best == NONE)
        return;
    const char *name = table->header.names[best];
    if (has_traits || best_evidence >= log(LIKELY))
        plan->by_columns[plan->by_count++] = best;
    if (has_traits || best_evidence >= log(SURE)) {
        inform("the plan is taken to be solved --by \"%s\"", name);
    } else if (plan->by_count > 0 || !table_is_numeric(table, best) || best == earlier_groups) {
        warn("%s: the plan may have been solved --by \"%s\", and is shown %s; to be sure, give its "
             "--summary, or --by with that column or with ''",
             table->header.file, name, plan->by_count > 0 ? "so" : "as if not");
        plan->doubt = phrase("This report assumes that %s solved apart for each %s.",
                             plan->by_count > 0 ? "the plan was" : "the plan was not",
                             column_name(table, best));
    }
}

void find_by_columns(Plan *plan, const char *by)
{
    Table *table = plan->table;
    const Table *side = plan->summary ? plan->summary : plan->groups;
    // The spare places are for first_misfit.
    plan->by_columns = KEPT(size_t, table->header.width + (side ? side->header.width : 0) + 1);
    if (by && *by) {
        const size_t *named = keep(named_columns(&table->header, by, "--by", &plan->by_count));
        for (size_t c = 0; c < plan->by_count; c++) {
            plan->by_columns[c] = input_column(plan, named[c]);
            if (plan->by_columns[c] == NONE)
                die("--by: \"group\" is what the solver added, and no column of its input");
        }
    } else if (side) {
        for (size_t c = 0; c < leading_columns(side); c++)
            if (matching_column(plan, side, c) != NONE)
                plan->by_columns[plan->by_count++] = matching_column(plan, side, c);
        if (side == plan->groups && plan->k_column == NONE && column_named(side, "k") != NONE &&
            column_named(table, "k") != NONE)
            plan->by_columns[plan->by_count++] = column_named(table, "k");
    } else if (!by) {
        guess_by_column(plan);
    }
    for (size_t c = 0; c < plan->by_count; c++)
        table->header.taken[plan->by_columns[c]] = true;
    const size_t misfit = first_misfit(plan, NONE);
    if (misfit != NONE)
        refuse_cell(table, misfit, trait_column(plan),
                    "differs from an earlier row of its group; if the solver had --by, give the "
                    "same here");
}
