// Local search for the best few lots of the core, at its total dual.
#pragma once

#include "base/rng.h"
#include "core.h"
#include "methods/budget.h"

// Adds the lot that helps most, until the set has `wanted`.
void complete_set(const Core *core, size_t *set, size_t count, size_t wanted, const Budget *budget);
// Where lots have fees: drops and adds lots, up to k, while that helps. Returns the new count.
size_t resize_set(const Core *core, size_t *set, size_t count, Rng *rng, const Budget *budget);
// Swaps one lot at a time while that helps, and then from random changes, for about this many
// passes over the branches. Returns the set's dualised value.
double improve_set(const Core *core, size_t *set, size_t count, double work, Rng *rng,
                   const Budget *budget);
