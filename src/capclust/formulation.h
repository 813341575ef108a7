// The paper's integer programs for the median and the diameter, with at most k groups.
#pragma once

#include "cluster/problem.h"
#include "linear/model.h"

// Refuses one that cannot fit in memory.
void write_program(const Problem *problem, Model *model);
