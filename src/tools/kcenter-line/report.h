// Has a price list judged, and turns it into the tool's columns.
#pragma once

#include "driver/outcome.h"
#include "models/bands/evaluate.h"
#include "models/bands/instance.h"

// `order` gives the task's row for each of the problem's. Returns the revenue.
double report_kcenter_line(const Instance *instance, const size_t *order, const PriceList *list,
                           Outcome *outcome);
