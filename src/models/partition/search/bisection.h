// Quick divisions of clustered rows, by cutting them in two again and again.
#pragma once

#include "base/rng.h"
#include "models/partition/instance.h"

// A valid plan, in O(n log k).
void split_into_groups(const Instance *instance, Rng *rng, Label *labels);
