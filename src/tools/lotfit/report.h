// Has a plan judged, and turns it into the tool's columns.
#pragma once

#include "driver/outcome.h"
#include "models/lots/instance.h"

// The problem's sizes have these places among the input's.
void report_lotfit(const Instance *instance, const Plan *plan, const size_t *size_places,
                   size_t input_sizes, Outcome *outcome);
