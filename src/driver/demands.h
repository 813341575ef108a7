// Demands, capacities and costs as the user gives them.
#pragma once

#include "base/base.h"
#include "base/options.h"
#include "table/table.h"

// None, one for all groups, or one for each.
typedef struct {
    double *values;
    size_t count;
    double *lows; // for capacities, if any is a range; else NULL
} Amounts;

// For an option whose target is Amounts. The first allows inf, and ranges.
void take_capacities(const Option *option, const char *text);
void take_costs(const Option *option, const char *text);

// The same for a part of an option's text. False if that is no such list.
bool limits_parse(const Option *option, Text list, Amounts *limits);
void amounts_free(const Amounts *amounts);

static inline double amount_for(const Amounts *amounts, size_t group, double otherwise)
{
    const size_t place = amounts->count > 1 ? group : 0;
    return place < amounts->count ? amounts->values[place] : otherwise;
}

double *amounts_for(const Amounts *amounts, size_t groups, double otherwise);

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

double *demands_of_rows(const Demands *demands, const size_t *rows, size_t count);

// An empty cell, or no such column, is `otherwise`. A capacity may be inf.
double *optional_amounts(Table *table, const char *role, double otherwise);
// Both suggest a column, if there is one: this, or for a side file an unused one.
void warn_of_no_demand(const Demands *demands, size_t likely);
void warn_of_no_capacity_or_cost(const Table *table);
