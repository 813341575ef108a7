// New prices against old ones.
#pragma once

#include "tools/planreport/read/plan.h"
#include "tools/planreport/report.h"

// `hints` has one for each group.
Picture draw_bands(const Plan *plan, const Part *part, const char *const *hints,
                   const Detail *detail);
