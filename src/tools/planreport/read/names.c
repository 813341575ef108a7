#include "names.h"

#include "cells.h"
#include "sites.h"
#include "table/ids.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/words.h"

static const char *key_name(const Table *table, size_t row, size_t column)
{
    return column == NONE ? "" : name_of(row_key(table, column, row, &(Scratch){0}));
}

// A plan that was judged has numbers for the names of its input, which stay beside them.
static const char *judged_name(const Plan *plan, const Part *part, const Group *group)
{
    const size_t column = column_named(plan->table, "old_group");
    return isnan(number_in(plan->summary, part->line, "broken"))
               ? ""
               : key_name(plan->table, *group->rows, column);
}

static const char *facility_name(const Plan *plan, const Group *group)
{
    return plan->kind == FACILITIES && plan->groups
               ? key_name(plan->groups, group->line, column_named(plan->groups, "facility"))
               : "";
}

static const char *best_name(const Plan *plan, const Part *part, const Group *group)
{
    const char *const names[] = {key_name(plan->table, *group->rows, plan->heir_column),
                                 judged_name(plan, part, group), site_name(plan, group),
                                 facility_name(plan, group)};
    for (size_t n = 0; n < LENGTH(names); n++)
        if (*names[n] && (n == 0 || strcmp(names[n], group->name) != 0))
            return names[n];
    if (!part->start)
        return group->name;
    return plan->kind == LOTS ? cell_name(plan->table, *group->rows, trait_column(plan))
                              : phrase("New %s", group->name);
}

static int compare_names(const void *first, const void *second)
{
    const Group *a = first, *b = second;
    const int order = strverscmp(a->name, b->name);
    return order ? order : (*a->rows > *b->rows) - (*a->rows < *b->rows);
}

void name_groups(Plan *plan)
{
    for (Part *part = plan->parts; part < plan->parts + plan->part_count; part++) {
        for (Group *group = part->groups; group < part->groups + part->group_count; group++)
            group->name = best_name(plan, part, group);
        // The numbers of bands are in the order of their prices.
        if (plan->kind != PRICES && plan->kind != PLAIN)
            qsort(part->groups, part->group_count, sizeof *part->groups, compare_names);
        if (!part->start)
            continue;
        Dictionary names = {0};
        for (size_t g = 0; g < part->start->group_count; g++)
            dictionary_add(&names, row_key(plan->table, plan->start_column,
                                           *part->start->groups[g].rows, &(Scratch){0}));
        for (Group *group = part->groups; group < part->groups + part->group_count; group++) {
            const size_t earlier = dictionary_find(
                &names, row_key(plan->table, plan->heir_column, *group->rows, &(Scratch){0}));
            group->predecessor = earlier == NONE ? NULL : &part->start->groups[earlier];
        }
        dictionary_free(&names);
    }
}

bool has_moved(const Plan *plan, size_t row)
{
    Scratch texts[2];
    return !table_is_blank(plan->table, row, plan->start_column) &&
           !text_equal(row_key(plan->table, plan->start_column, row, texts),
                       row_key(plan->table, plan->heir_column, row, texts + 1));
}

size_t moved_rows(const Plan *plan, const Part *part)
{
    size_t moves = 0;
    for (size_t r = 0; part->start && r < part->count; r++)
        moves += has_moved(plan, part->rows[r]);
    return moves;
}
