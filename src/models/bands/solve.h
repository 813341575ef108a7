// kcenter-line's strategy: the best runs of prices for a k, or the fewest for an offset; and then,
// if groups may overlap, a search from those.
#pragma once

#include "grouping.h"

// What a search for any k starts from.
typedef struct {
    const Line *line;
    const Budget *budget;
    const size_t *start; // NULL unless there is one that the rules allow
    size_t start_count;
} Setting;

Grouping best_grouping(const Instance *instance, const Setting *setting);
// Sets k. `is_fewest` is cleared unless fewer groups, or with no plan any, are proven impossible.
Grouping fewest_groups(Instance *instance, const Setting *setting, double max_offset,
                       bool *is_fewest);
