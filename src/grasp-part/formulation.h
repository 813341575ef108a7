// The paper's binary programs: Model A for fixed sizes, and Model B for others.
#pragma once

#include "linear/model.h"
#include "problem.h"

void write_program(const Problem *problem, Model *model);
