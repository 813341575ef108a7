// Checks a plan, and turns it into the tool's columns.
#pragma once

#include "request.h"

void report_capclust(const Request *request, const Task *task, const Problem *problem,
                     const Plan *plan, Outcome *outcome);
