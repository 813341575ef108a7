// What the user asks for, and how that becomes a problem.
#pragma once

#include "driver/outcome.h"
#include "input.h"

typedef struct {
    Input input;
    Objective objective;
    Amounts capacities;
    double fee;
    bool is_weighted;
    bool start_names_sites; // if its names are ids of sites
} Request;

Problem pose_capclust(const Request *request, const Task *task);

// As the user gave it; infinite for none. The site may be NONE.
double plain_capacity(const Request *request, size_t group, size_t site);
