// A way to prove that no plan beats the best, which can be put aside and taken up again.
#pragma once

#include "methods/budget.h"
#include "scaled_instance.h"

typedef struct {
    bool (*suits)(const ScaledInstance *scaled);
    void *(*begin)(const ScaledInstance *scaled);
    // Goes on for about so much work, and returns a bound on scaled costs.
    double (*go_on)(void *proof, double work, const Budget *budget);
    // On scaled costs too, and never capped at the cutoff. NULL if all its bounds are.
    double (*root_bound)(const void *proof);
    bool (*has_ended)(const void *proof);
    void (*end)(void *proof);
} Engine;

// Branch, cut and price, in which a column is a group. It is best for small groups.
extern const Engine BRANCH_AND_PRICE;
// Branch and cut on a semidefinite relaxation, in which a row is a vector. It is best for a few
// large groups.
extern const Engine SEMIDEFINITE_BRANCH_AND_CUT;
