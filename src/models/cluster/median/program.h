// The integer program of Negreiros et al. for the median, with at most k groups.
#pragma once

#include "methods/linear/model.h"
#include "models/cluster/instance.h"

// Refuses one that cannot fit in memory.
void write_median_program(const Instance *instance, Model *model);

// The variables x alone, as rules/program.h has them. No distance may be longer than the reach.
void write_median_objective(const Instance *instance, double reach, Model *model);
