// Cutting the rows in two again and again shares groups out by demand, and may leave a small
// cluster without one. The solution of a coarse model misses none.
#pragma once

#include "methods/budget.h"
#include "models/cluster/instance.h"

// For a plan of about so many groups. Returns none if the problem is small, or the time too short.
Plan coarse_start(const Instance *instance, size_t groups, const Budget *budget);
