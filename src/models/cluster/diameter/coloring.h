// Graph colouring with capacities: decides whether the rows fit into the groups with no two as far
// apart as some limit.
#pragma once

#include "methods/bin_packing.h"
#include "models/cluster/instance.h"

enum { MOST_COLORED_ROWS = 1500, MOST_COLORS = 64 };

// Gives up after about so much work, and takes off what it has done. Sets the groups if it says
// PACKED.
Packing color_rows(const Instance *instance, double limit, double *work, const Budget *budget,
                   size_t *group_of);
