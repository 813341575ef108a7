// The paper's integer programs for the median and the diameter, with at most k groups.
#pragma once

#include "methods/linear/model.h"
#include "models/cluster/instance.h"

// Refuses one that cannot fit in memory.
void write_cluster_program(const Problem *problem, Model *model);
