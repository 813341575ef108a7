// Checks a plan, and turns it into the tool's columns.
#pragma once

#include "driver/outcome.h"
#include "models/lots/instance.h"

// The demand is as it was posed. The problem's sizes have these places among the input's. The
// outcome has its bound already, if there is one.
void report_lotfit(const Problem *problem, const double *demand, const Plan *plan,
                   const size_t *size_places, size_t input_sizes, Outcome *outcome);
