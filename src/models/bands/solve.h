// The best groups for a k, or the fewest for an offset, whether or not they may overlap.
#pragma once

#include "overlap.h"

// What a search for any k starts from.
typedef struct {
    const Line *line;
    const Budget *budget;
    bool may_overlap;
    const size_t *start; // NULL unless there is one that the rules allow
    size_t start_count;
} Setting;

// Both return no groups if there is no plan.
Grouping best_grouping(const Problem *problem, const Setting *setting);
// Sets k. `is_fewest` is cleared unless fewer groups, or with no plan any, are proven impossible.
Grouping fewest_groups(Problem *problem, const Setting *setting, double max_offset,
                       bool *is_fewest);
