// The paper's integer program, for Manhattan distances in the plane.
#pragma once

#include "cluster/problem.h"
#include "linear/model.h"

// Refuses one that cannot fit in memory.
void write_program(const Problem *problem, Model *model);
