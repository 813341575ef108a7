// One problem, from the driver's task to the checked outcome.
#pragma once

#include "driver/outcome.h"

// The context of each is a Request.
void solve_netfac(const void *context, const Task *task, Outcome *outcome);
void evaluate_netfac(const void *context, const Task *task, const GivenPlan *given,
                     Outcome *outcome);
bool formulate_netfac(const void *context, const Task *task, Model *model, Outcome *outcome);
