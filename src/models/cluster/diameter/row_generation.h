// Colouring for problems with too many rows for it. Only a few rows on the rims of the groups
// decide the diameter. If those cannot be coloured, no plan can. If they can, the others join the
// groups that suit them, and the farthest pairs of the groups that are then too wide become
// critical too.
#pragma once

#include "methods/bin_packing.h"
#include "models/cluster/instance.h"

typedef struct {
    size_t *rows, count; // with room for all
    bool *is_critical;
} CriticalRows;

CriticalRows new_critical_rows(const Instance *instance);
void critical_rows_free(const CriticalRows *critical);
void make_critical(CriticalRows *critical, size_t row);

// As color_rows does. A plan that is found on the way may replace the best.
Packing color_critical_rows(const Instance *instance, CriticalRows *critical, double limit,
                            double work, const Budget *budget, Plan *best);
