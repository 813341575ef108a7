// One problem, from the driver's task to the checked outcome.
#pragma once

#include "driver/outcome.h"
#include "request.h"

// The context of both is a Request.
void evaluate_kcenter_line(const void *context, const Task *task, const GivenPlan *given,
                           Outcome *outcome);
void solve_kcenter_line(const void *context, const Task *task, Outcome *outcome);
