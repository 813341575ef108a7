// The columns that tell what rows are like, for groups that are not about places.
#pragma once

#include "plan.h"

// If --columns, which may be NULL, lists too many for a map.
bool take_listed_features(Plan *plan, const char *columns);
// Else those that the groups have means for; else, for alike groups or with no map, all numbers.
// Alike groups also get every column that has only a few different words as a category.
void find_features(Plan *plan);
