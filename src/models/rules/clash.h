// Quick proofs that the rules leave no plan, each with its reason.
#pragma once

#include "problem.h"

// All zeros is none.
typedef struct {
    Buffer reason;
    size_t *rows, count; // whose names end the reason
} Clash;

// True, and the clash is filled in, if there is one that is plain to see.
bool find_clash(const RuledProblem *problem, Clash *clash);
void clash_free(Clash *clash);

// If the rules weigh what is out, a worth that stays out of every plan.
double least_out(const RuledProblem *problem);
