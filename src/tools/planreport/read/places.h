// Where a plan's rows and centres are.
#pragma once

#include "plan.h"

// Leaves no places if the plan has no coordinates. `columns` may be NULL.
void read_map_places(Plan *plan, const char *columns);
// Those of a side file, in the same coordinates; NULL if it or the plan has none.
const Point *read_side_places(const Plan *plan, Table *side);
// Leaves them out, with a warning, if they cannot be on the plan's map.
void add_roads(Plan *plan, const Roads *roads);
// The row that is the group's median, or NONE.
size_t median_of(const Plan *plan, const Group *group);
// Where the group's depot or facility stands; false if it has none, or that is not known.
bool find_center(const Plan *plan, const Group *group, Point *center);
