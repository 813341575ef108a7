// One problem, from the driver's task to the checked outcome.
#pragma once

#include "request.h"

// The context of both is a Request.
void solve_netfac(const void *context, const Task *task, Outcome *outcome);
bool formulate_netfac(const void *context, const Task *task, Model *model, Buffer *reason);
