// One problem, from the driver's task to the checked outcome.
#pragma once

#include "driver/outcome.h"
#include "rules.h"

typedef struct {
    const double *prices, *weights; // of all rows of the table
    Rules rules;                    // but for the target
    bool may_overlap;
    double alpha, revenue, max_offset; // the last two are NaN if not given
} Request;

// The context is a Request.
void solve_task(const void *context, const Task *task, Outcome *outcome);
