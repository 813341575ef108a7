// Has a plan judged, and turns it into the tool's columns.
#pragma once

#include "driver/outcome.h"
#include "models/cluster/net/evaluate.h"
#include "request.h"

// The problem has all of the task's rows. The tolerance is that of a Siting.
void report_netfac(const Request *request, const Instance *instance, const Plan *plan,
                   const Facility *facilities, double tolerance, Outcome *outcome);
