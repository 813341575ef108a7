// The colours and shapes of groups.
#pragma once

#include "tools/planreport/read/plan.h"
#include "tools/planreport/report.h"

// For each group, such that neighbours differ.
const Look *looks_of(const Plan *plan, const Part *part);
// For each group of the part's start: that of its heir, if it has one.
const Look *looks_of_start(const Plan *plan, const Part *part, const Look *heirs_looks);
