// The best group cannot be improved by trading a member for a reject, by dropping a member, or by
// adding a reject. Some such trades pay whoever else joins, and that prunes most of the search.
#pragma once

#include "pricing_tree.h"

// Turns away applicants who would be traded or dropped. False if the team itself cannot be the
// best.
bool drop_dominated(Hunt *hunt, Level *level);
