// Has a plan judged, and turns it into the tool's columns.
#pragma once

#include "request.h"

void report_capclust(const Request *request, const Task *task, const Instance *instance,
                     const Plan *plan, Outcome *outcome);
