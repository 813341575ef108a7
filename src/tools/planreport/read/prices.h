// The prices that a plan of kcenter-line replaces.
#pragma once

#include "plan.h"

// Whatever its name, their column is the one that the offsets lead from.
void read_old_prices(Plan *plan);
