#include "kind.h"

#include "cells.h"
#include "driver/criteria.h"

TableKind kind_of_table(const Table *table)
{
    const size_t group = column_named(table, "group");
    if (is_summary(&table->header) && (group == NONE || group < column_named(table, "status")))
        return SUMMARY_TABLE;
    if (group == NONE)
        return CHOICES_TABLE;
    return column_named(table, "count") == group + 1 ? GROUPS_TABLE : PLAN_TABLE;
}

size_t leading_columns(const Table *table)
{
    const char *own =
        kind_of_table(table) == GROUPS_TABLE ? "k,group" : SUMMARY_COLUMNS ",sense,target";
    size_t count = 0;
    while (!text_is_among(text_of(table->header.names[count]), own))
        count++;
    return count;
}

void check_statuses(const Table *summary)
{
    for (size_t row = 0; row < summary->rows; row++)
        if (!cell_is(summary, row, "status", "optimal,feasible,invalid,infeasible,unknown"))
            refuse_cell(summary, row, column_named(summary, "status"), "is no status of a solver");
}
