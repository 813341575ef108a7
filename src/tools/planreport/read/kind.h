// Tells from its columns what a table is.
#pragma once

#include "table/table.h"

#define SUMMARY_COLUMNS "k,groups,objective,bound,gap,status,seconds"

// Any table that is no solver's is taken for pareto's.
typedef enum { PLAN_TABLE, GROUPS_TABLE, SUMMARY_TABLE, CHOICES_TABLE } TableKind;

TableKind kind_of_table(const Table *table);
void check_statuses(const Table *summary);

// How many columns of a summary or of groups stand before the solver's own.
size_t leading_columns(const Table *table);
