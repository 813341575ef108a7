// One problem, from the driver's task to the checked outcome.
#pragma once

#include "driver/outcome.h"
#include "models/bands/instance.h"

typedef struct {
    const double *prices, *weights; // of all rows of the table
    Rules rules;                    // but for the target
    bool may_overlap;
    double alpha, revenue, max_offset; // the last two are NaN if not given
} Request;

// The context is a Request.
void solve_kcenter_line(const void *context, const Task *task, Outcome *outcome);
