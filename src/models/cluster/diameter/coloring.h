// Graph colouring with capacities: decides whether the rows fit into the groups with no two as far
// apart as some limit.
#pragma once

#include "methods/bin_packing.h"
#include "models/cluster/instance.h"

// False if the problem is too large for it.
bool can_color(const Instance *instance);
// Gives up after about so much work. Sets the groups if it says PACKED.
Packing color_rows(const Instance *instance, double limit, double work, const Budget *budget,
                   size_t *group_of);
