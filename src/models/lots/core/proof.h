// The proof: the bound rules out most lots, and branching settles the others.
#pragma once

#include "search.h"

// Raises the bound and improves the plan, as far as the work allows. Leaves in the core the lots
// that promise most.
void prove_lots(CoreSearch *search);
