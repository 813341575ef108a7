// A first plan, or the reason why there is none.
#pragma once

#include "instance.h"
#include "methods/budget.h"

// Both give the reason if they say yes.
bool has_no_lots(const Space *space, Buffer *reason);
// If it says no and leaves no plan, the budget was too small to tell, and the reason says so.
bool is_impossible(const Instance *instance, const Budget *budget, Plan *plan, Buffer *reason);
