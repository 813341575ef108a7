// The integer program of Negreiros et al. for the median, with at most k groups.
#pragma once

#include "methods/linear/model.h"
#include "models/cluster/instance.h"

// Refuses one that cannot fit in memory.
void write_median_program(const Instance *instance, Model *model);
