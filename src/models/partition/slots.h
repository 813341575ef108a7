// Which group gets which of the sizes.
#pragma once

#include "instance.h"

// How many rows each slot has. Unplaced rows are not counted.
size_t *count_members(const Instance *instance, const Label *labels);
// Renumbers the groups, and their intended sizes, so that they fit their slots as well as can be.
void match_slots(const Instance *instance, Label *labels, size_t *intended);
