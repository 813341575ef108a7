// A bound that costs little at any size.
#pragma once

#include "../problem.h"
#include "budget.h"

// On the badness; minus infinity if there is none.
double plain_bound(const Problem *problem, const Budget *budget);
