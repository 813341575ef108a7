#include "features.h"

#include "cells.h"
#include "objective.h"
#include "tools/planreport/arena.h"

enum { MOST_CATEGORY_VALUES = 12 };

bool take_listed_features(Plan *plan, const char *columns)
{
    Header *header = &plan->table->header;
    size_t count = 0;
    char **names = columns ? listed_names(header, columns, &count) : NULL;
    free_names(names, count);
    if (count <= 2)
        return false;
    plan->features = keep(named_columns(header, columns, "--columns", &plan->feature_count));
    return true;
}

static void take_means_of_groups(Plan *plan)
{
    const Header *header = &plan->groups->header;
    for (size_t c = column_named(plan->groups, "cost"); c < header->width; c++) {
        Text name = text_of(header->names[c]);
        const size_t column =
            text_take_prefix(&name, "center_") ? find_column(&plan->table->header, name) : NONE;
        if (column != NONE && plan->feature_count < plan->table->header.width &&
            holds_numbers(plan->table, column, true))
            plan->features[plan->feature_count++] = column;
    }
}

static bool is_own_column(const Plan *plan, size_t column)
{
    return !plan->table->header.taken[column] && column != plan->id_column &&
           column != plan->name_column;
}

static void take_numbers(Plan *plan)
{
    const Table *table = plan->table;
    for (size_t c = 0; c < plan->group_column; c++)
        if (is_own_column(plan, c) && holds_numbers(table, c, true) && table_is_numeric(table, c) &&
            strcmp(table->header.names[c], "off_road") != 0)
            plan->features[plan->feature_count++] = c;
}

static void take_categories(Plan *plan)
{
    const Table *table = plan->table;
    for (size_t c = 0; c < plan->group_column; c++) {
        const size_t values =
            is_own_column(plan, c) && !table_is_numeric(table, c) ? distinct_values(table, c) : 0;
        if (values >= 2 && values <= MIN(MOST_CATEGORY_VALUES, plan->input_rows / 2))
            plan->categories[plan->category_count++] = c;
    }
}

void find_features(Plan *plan)
{
    if (plan->kind == PRICES || plan->kind == LOTS)
        return;
    if (has_alike_groups(plan) || (plan->kind == DIVISIONS && !plan->places))
        take_categories(plan);
    if (plan->features)
        return;
    plan->features = KEPT(size_t, plan->table->header.width);
    if (plan->groups && plan->kind == TERRITORIES)
        take_means_of_groups(plan);
    if (plan->feature_count == 0 && plan->kind != PLAIN &&
        (has_alike_groups(plan) || !plan->places))
        take_numbers(plan);
}
