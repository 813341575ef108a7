// Says why there is no plan, or why a plan is poor.
#pragma once

#include "driver/outcome.h"
#include "models/bands/line.h"
#include "models/bands/posed.h"

// In both, `order` gives the task's row for each that the user's instance has.
void explain_failure(const Posed *posed, const size_t *order, const Line *line, Outcome *outcome);
void warn_of_outliers(const Posed *posed, const size_t *order, double offset, const Budget *budget,
                      Outcome *outcome);
