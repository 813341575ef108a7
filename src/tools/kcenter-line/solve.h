// One problem, from the driver's task to the checked outcome.
#pragma once

#include "driver/outcome.h"
#include "models/bands/instance.h"

typedef struct {
    const double *prices, *weights; // of all rows of the table
    PriceRules rules;               // but for the target
    double alpha, revenue;          // the second is NaN if not given
} Request;

// The context of both is a Request.
void evaluate_kcenter_line(const void *context, const Task *task, const GivenPlan *given,
                           Outcome *outcome);
void solve_kcenter_line(const void *context, const Task *task, Outcome *outcome);
