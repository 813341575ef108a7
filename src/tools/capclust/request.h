// What the user asks for, and how that becomes a problem.
#pragma once

#include "driver/outcome.h"
#include "input.h"
#include "models/cluster/instance.h"

typedef struct {
    Input input;
    const Objective *objective;
    Amounts capacities;
    double fee;
    bool is_weighted;
    bool start_names_sites; // if its names are ids of sites
} Request;

// How many groups were listed one by one, and so keep their numbers; else 0.
static inline size_t listed_capacities(const Request *request)
{
    return request->capacities.count > 1 ? request->capacities.count : 0;
}

// There is room for at least so many groups, be they allowed or not.
Instance pose_capclust(const Request *request, const Task *task, size_t groups);
