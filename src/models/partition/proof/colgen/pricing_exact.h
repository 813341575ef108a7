// Finds the group that gains most, by branch and bound for each size.
#pragma once

#include "pricing.h"

// False if the work or the budget ends first.
bool find_best_group(Pricer *pricer);
