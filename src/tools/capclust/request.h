// What the user asks for, and how that becomes a problem.
#pragma once

#include "driver/outcome.h"
#include "input.h"
#include "models/cluster/instance.h"

typedef struct {
    Input input;
    const Objective *objective;
    Amounts capacities; // borrowed
    size_t listed;      // groups, which keep their numbers; or 0
    double fee;
    double cover_share; // NaN if it is not given
    bool is_weighted;
    // The columns of the coordinates that the groups show of their means, and their axes.
    size_t *mean_columns, *mean_axes, mean_count;
} Request;

// There is room for at least so many groups, be they allowed or not.
Instance pose_capclust(const Request *request, const Task *task, size_t groups);
