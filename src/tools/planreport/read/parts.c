#include "parts.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "by.h"
#include "cells.h"
#include "table/ids.h"
#include "table/r_and_pandas.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/words.h"

// The user's own last column may be named k too, but a sweep repeats all rows for each value.
static void find_sweep(Plan *plan)
{
    const Table *table = plan->table;
    const size_t column = column_named(table, "k");
    plan->k_column = NONE;
    plan->input_rows = table->rows;
    if (column == NONE || column + 1 != plan->group_column || !holds_numbers(table, column, false))
        return;
    size_t ks = 0, rows = 0;
    free(number_by_keys(table, &column, 1, &ks));
    const size_t first = MIN(count_index_columns(table), column),
                 *inputs = keep(new_sequence(column));
    free(number_by_keys(table, inputs + first, column - first, &rows));
    if (ks > 1 ? table->rows % ks == 0 && rows <= table->rows / ks
               : column_named(plan->groups, "k") != NONE) {
        plan->k_column = column;
        plan->input_rows /= ks;
    }
}

static void find_groups(const Plan *plan, size_t column, Part *part)
{
    const Table *table = plan->table;
    Dictionary names = {0};
    size_t *labels = NEW(size_t, part->count), *out_rows = KEPT(size_t, part->count);
    for (size_t r = 0; r < part->count; r++) {
        Scratch scratch;
        const Text name = table_is_blank(table, part->rows[r], column)
                              ? text_of("")
                              : row_key(table, column, part->rows[r], &scratch);
        labels[r] = name.length > 0 ? dictionary_add(&names, name) : NONE;
        if (name.length == 0)
            out_rows[part->left_out++] = part->rows[r];
    }
    part->out_rows = out_rows;
    const Buckets groups = buckets_of(labels, part->count, names.count);
    for (size_t m = 0; m < part->count - part->left_out; m++)
        groups.members[m] = part->rows[groups.members[m]];
    Ranked *order = NEW(Ranked, names.count);
    const bool are_numbers = holds_numbers(table, column, true);
    for (size_t g = 0; g < names.count; g++)
        order[g] =
            (Ranked){are_numbers ? table_number(table, *bucket_members(&groups, g), column) : 0, g};
    sort_ranked(order, names.count);
    part->group_count = names.count;
    part->groups = KEPT(Group, names.count);
    for (size_t place = 0; place < names.count; place++) {
        const size_t g = order[place].index;
        part->groups[place] = (Group){name_of(dictionary_text(&names, g)),
                                      bucket_members(&groups, g),
                                      bucket_size(&groups, g),
                                      NONE,
                                      column != plan->group_column,
                                      NULL};
    }
    keep(groups.members);
    FREE_ALL(groups.starts, order, labels);
    dictionary_free(&names);
}

static void find_start(const Plan *plan, Part *part)
{
    if (plan->start_column == NONE || plan->heir_column == NONE || part->group_count == 0)
        return;
    Part *start = KEPT(Part, 1);
    *start = (Part){.label = part->label, .rows = part->rows, .count = part->count, .line = NONE};
    find_groups(plan, plan->start_column, start);
    part->start = start->group_count > 0 ? start : NULL;
}

void choose_k(Plan *plan, size_t k)
{
    bool is_there = k == 0;
    for (const Part *part = plan->parts; part < plan->parts + plan->part_count; part++)
        is_there = is_there || (isnan(part->k) ? (double)part->group_count : part->k) == (double)k;
    if (!is_there)
        die("%s: there is no plan for k %zu", plan->table->header.file, k);
    plan->chosen_k = plan->k_column == NONE ? 0 : k;
}

static int compare_parts(const void *first, const void *second)
{
    const Part *a = first, *b = second;
    if (a->series != b->series)
        return a->series < b->series ? -1 : 1;
    return (a->k > b->k) - (a->k < b->k);
}

void find_parts(Plan *plan, const char *by)
{
    const Table *table = plan->table;
    find_sweep(plan);
    find_by_columns(plan, by);
    size_t *series = number_by_keys(table, plan->by_columns, plan->by_count, &plan->series_count),
           *part_of = number_parts(plan, NONE, &plan->part_count);
    const Buckets parts = buckets_of(part_of, table->rows, plan->part_count);
    plan->parts = KEPT(Part, parts.count);
    for (size_t p = 0; p < parts.count; p++) {
        const size_t *rows = bucket_members(&parts, p);
        plan->parts[p] =
            (Part){.label = label_of(table, *rows, plan->by_columns, plan->by_count),
                   .series = series[*rows],
                   .k = plan->k_column == NONE ? NAN : table_number(table, *rows, plan->k_column),
                   .rows = rows,
                   .count = bucket_size(&parts, p),
                   .line = NONE};
        find_groups(plan, plan->group_column, &plan->parts[p]);
        find_start(plan, &plan->parts[p]);
    }
    qsort(plan->parts, plan->part_count, sizeof *plan->parts, compare_parts);
    keep(parts.members);
    FREE_ALL(parts.starts, series, part_of);
}
