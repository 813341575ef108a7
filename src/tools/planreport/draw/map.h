// A part's groups where they lie.
#pragma once

#include "tools/planreport/read/plan.h"
#include "tools/planreport/report.h"

// For each group, such that neighbours differ.
const Look *looks_of(const Plan *plan, const Part *part);
// `hints` has one for each group.
Picture draw_map(const Plan *plan, const Part *part, const Look *looks, const char *const *hints,
                 const Detail *detail);
