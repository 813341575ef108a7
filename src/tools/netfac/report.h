// Checks a plan, and turns it into the tool's columns.
#pragma once

#include "request.h"

// The problem has the task's rows at these places. Any other goes to the nearest facility.
void report_netfac(const Request *request, const Task *task, const size_t *places,
                   const Problem *problem, const Plan *plan, Outcome *outcome);
