// The paper's integer program, (6) to (13).
#pragma once

#include "linear/model.h"
#include "problem.h"

// Refuses one that cannot fit in memory.
void write_program(const Problem *problem, Model *model);
