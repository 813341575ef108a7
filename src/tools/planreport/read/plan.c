#include "plan.h"

#include "base/message.h"
#include "by.h"
#include "cells.h"
#include "features.h"
#include "names.h"
#include "objective.h"
#include "parts.h"
#include "places.h"
#include "prices.h"
#include "shapes.h"
#include "sides.h"
#include "sizes.h"
#include "sums.h"
#include "table/ids.h"
#include "table/numeric.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/words.h"

static const struct {
    const char *trait, *cost;
} COLUMNS[] = {
    [DIVISIONS] = {NULL, "cost"},
    [TERRITORIES] = {"center", "distance"},
    [FACILITIES] = {"center_x", "distance"},
    [PRICES] = {"new_price", "offset"},
    [LOTS] = {"lot", "deviation"},
};

static bool has_column_from(const Table *table, const char *name, size_t first)
{
    const size_t column = name ? column_named(table, name) : first;
    return column != NONE && column >= first;
}

// An earlier solver's columns may stand before `group`. Another program may have moved ours there.
static Kind kind_of(const Table *table, size_t group_column)
{
    const size_t starts[] = {group_column, 0};
    for (size_t s = 0; s < LENGTH(starts); s++)
        for (Kind kind = LOTS; kind > PLAIN; kind--)
            if (has_column_from(table, COLUMNS[kind].trait, starts[s]) &&
                has_column_from(table, COLUMNS[kind].cost, starts[s]))
                return kind;
    return PLAIN;
}

size_t trait_column(const Plan *plan)
{
    const char *name = COLUMNS[plan->kind].trait;
    return name ? column_named(plan->table, name) : NONE;
}

static void take_solver_columns(Plan *plan)
{
    Header *header = &plan->table->header;
    for (size_t c = 0; c < header->width; c++) {
        Text name = text_of(header->names[c]);
        text_take_prefix(&name, "old_");
        header->taken[c] = text_is_among(name, "k,group") || is_solver_column(header, c);
    }
}

// Ids only name rows here, and the solver has told of any doubt about them. Those of a first column
// may stand after the columns of --tag.
static size_t quiet_id_column(const Plan *plan)
{
    Table *table = plan->table;
    const Verbosity before = verbosity;
    verbosity = QUIET;
    const size_t column = id_column(table);
    verbosity = before;
    if (assigned_name(&table->header, "id") || (column != NONE && column > 0))
        return column;
    size_t first = 0;
    while (first < plan->group_column && plan->input_rows > 1 &&
           (distinct_values(table, first) == 1 || is_by_column(plan, first)))
        first++;
    if (first == 0)
        return column;
    const bool has_ids = !table->header.taken[first] && !table_is_numeric(table, first) &&
                         distinct_values(table, first) >= plan->parts->count;
    return has_ids ? first : NONE;
}

// One that the solver has added, and not the input's of that name.
static size_t added_column(const Plan *plan, const char *name)
{
    const size_t column = later_column_named(plan->table, name);
    return column != NONE && column > plan->group_column ? column : NONE;
}

void read_plan(Plan *plan, const PlanOptions *options)
{
    Table *table = plan->table;
    plan->unit = options->unit ? options->unit : named_unit(plan->summary);
    plan->group_column = named_column(&table->header, text_of("group"), "the plan");
    plan->kind = kind_of(table, plan->group_column);
    // A band is known by its price, whatever name it inherits.
    plan->start_column = plan->kind == PRICES ? NONE : added_column(plan, "start_group");
    plan->heir_column = plan->kind == PRICES ? NONE : added_column(plan, "group_name");
    plan->reason_column = added_column(plan, "reason");
    plan->objective = objective_of_plan(plan);
    take_solver_columns(plan);
    if (plan->kind != PLAIN)
        plan->costs = numbers_of(table, column_named(table, COLUMNS[plan->kind].cost));
    plan->weight_column =
        plan->kind == LOTS || plan->kind == DIVISIONS ? NONE : numeric_role(table, "weight");
    plan->weights = numbers_of(table, plan->weight_column);
    if (plan->kind == PRICES)
        read_old_prices(plan);
    else if (plan->kind != LOTS && !take_listed_features(plan, options->columns))
        read_map_places(plan, options->columns);
    read_shapes(plan);
    find_parts(plan, options->by);
    choose_k(plan, options->k);
    plan->id_column = quiet_id_column(plan);
    plan->name_column = name_column(table, plan->id_column);
    join_side_files(plan);
    if (plan->kind == LOTS)
        find_sizes(plan, options->columns);
    name_groups(plan);
    find_sums(plan, options->sums);
    find_features(plan);
}

const char *number_of_group(const Plan *plan, const Group *group)
{
    return name_of(row_key(plan->table, plan->group_column, *group->rows, &(Scratch){0}));
}

const char *row_name(const Plan *plan, size_t row)
{
    return plan->name_column == NONE ? phrase("%zu", row % plan->input_rows + 1)
                                     : cell_name(plan->table, row, plan->name_column);
}

double trait_of(const Plan *plan, const Group *group, const char *name)
{
    const double listed = number_in(plan->groups, group->line, name);
    return isnan(listed) ? number_in(plan->table, *group->rows, name) : listed;
}

Statistics statistics_of(const Plan *plan, const double *values, const size_t *rows, size_t count)
{
    Statistics statistics = {.low = NAN, .high = NAN};
    for (const size_t *row = rows; row < rows + count; row++) {
        const double value = values ? values[*row] : 0,
                     weight = plan->weights ? plan->weights[*row] : 1;
        if (isnan(value))
            continue;
        statistics = (Statistics){statistics.sum + value,
                                  statistics.weighted_sum + weight * value,
                                  statistics.weight + weight,
                                  fmin(statistics.low, value),
                                  fmax(statistics.high, value),
                                  statistics.squares + value * value,
                                  statistics.weighted_squares + weight * value * value};
    }
    return statistics;
}
