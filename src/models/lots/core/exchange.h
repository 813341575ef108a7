// Local search on whole plans, for a minimum order: the core's table has it only roughly.
#pragma once

#include "search.h"

// Drops, adds or replaces one of the plan's lots at a time, while that helps.
void exchange_lots(CoreSearch *search);
