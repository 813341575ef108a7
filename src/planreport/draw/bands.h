// New prices against old ones.
#pragma once

#include "../read/plan.h"
#include "../report.h"

// `hints` has one for each group.
Picture draw_bands(const Plan *plan, const Part *part, const char *const *hints,
                   const Detail *detail);
