// The best group cannot be improved by trading a member for an excluded row, by dropping a member,
// or by adding an excluded row. Some such trades pay whoever else joins, and that prunes most of
// the search.
#pragma once

#include "pricing_tree.h"

// Turns away candidates who would be traded or dropped. False if the partial group itself cannot be
// the best.
bool drop_dominated(PricingTree *tree, Level *level);
