// Demands and capacities as the user gives them, and what is said when they do not fit.
#pragma once

#include "base/dictionary.h"
#include "methods/bin_packing.h"
#include "outcome.h"
#include "table/numeric.h"

// None, one for all groups, or one for each.
typedef struct {
    double *values;
    size_t count;
} Amounts;

// For an option whose target is Amounts. The first allows inf.
void take_capacities(const Option *option, const char *text);
void take_costs(const Option *option, const char *text);

static inline double amount_for(const Amounts *amounts, size_t group, double otherwise)
{
    return amounts->count ? amounts->values[amounts->count > 1 ? group : 0] : otherwise;
}

typedef struct {
    const Table *table;
    size_t id_column;
    double *values; // NULL if each row counts 1
} Demands;

// Ask after all other roles have taken their columns.
Demands read_demands(Table *table);

static inline double demand_of(const Demands *demands, size_t row)
{
    return demands->values ? demands->values[row] : 1;
}

// An empty cell, or no such column, is `otherwise`. A capacity may be inf.
double *optional_amounts(Table *table, const char *role, double otherwise);
// Both suggest a column, if there is one: this, or for a side file an unused one.
void warn_of_no_demand(const Demands *demands, size_t likely);
void warn_of_no_capacity_or_cost(const Table *table);

// For each group of the start, its place among the ids; NULL unless all are named after one.
size_t *look_up_start(const Task *task, const Dictionary *ids, Buffer *warning);

// Whether it is plain that these rows of the table do not fit the `usable` largest bins, whose
// capacities were given so. If it is, this says why.
bool lacks_room(const Demands *demands, const size_t *rows, const Bins *bins,
                const double *capacities, size_t usable, Buffer *reason);
// For a search that has no plan. Returns the status.
Status explain_packing(Packing packing, const Budget *budget, Buffer *reason);
// Judges a grouping of the task's rows by the input alone. Returns what is wrong, or NULL.
const char *broken_capacity_rule(const Demands *demands, const Task *task, const size_t *group_of,
                                 const double *capacities, size_t groups);
// The sum of the demands of some of the task's rows.
double load_of(const Demands *demands, const Task *task, const size_t *members, size_t count);
