// Has a plan judged, and turns it into the tool's columns.
#pragma once

#include "request.h"

void report_capclust(const Request *request, const Task *task, const Instance *instance,
                     const Plan *plan, Outcome *outcome);
// Even with no plan.
void report_sense(const Instance *instance, Outcome *outcome);
