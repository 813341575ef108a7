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
    bool is_weighted;
} Request;

// There is room for at least so many groups, be they allowed or not.
Instance pose_capclust(const Request *request, const Task *task, size_t groups);
