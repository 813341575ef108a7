// Writes a model in CPLEX's LP format, which CBC, GLPK, HiGHS, SCIP and Gurobi read too.
#pragma once

#include "methods/linear/model.h"

void write_lp_file(const Model *model, const char *path);
