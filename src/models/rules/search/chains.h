// Repairs limits by chains of shifts: a group that has too much passes a block to a second, which
// passes one to a third, and so on to a group with room. For one that has too little, they go the
// other way. The cheapest chain is sought as a shortest path.
#pragma once

#include "workspace.h"

// For about so much work at most, and only where the limits gain. `loss` is that of a usual shift.
void repair_by_chains(Workspace *workspace, double loss, double work, const Budget *budget);
