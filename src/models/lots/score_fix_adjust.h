// The score, fix and adjust heuristic, as Gaul, Kurz and Rambau (section 5) give it.
#pragma once

#include "instance.h"
#include "methods/budget.h"

// Keeps the better of its plan and `best`. False if neither is one. Refuses a space that is too
// large to list.
bool score_lots(const Instance *instance, const Budget *budget, Plan *best);
