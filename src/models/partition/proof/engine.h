// A way to prove a claim, which can be put aside and taken up again.
#pragma once

#include "normalized.h"

typedef struct {
    bool (*suits)(const Claim *claim);
    void *(*begin)(const Claim *claim);
    // Goes on for about so much work, and returns a bound on worths.
    double (*go_on)(void *proof, double work, const Budget *budget);
    bool (*has_ended)(const void *proof);
    void (*end)(void *proof);
} Engine;

// Branch, cut and price, in which a column is a group. It is best for small groups.
extern const Engine BY_GROUPS;
// Branch and cut on a semidefinite relaxation, in which a row is a vector. It is best for a few
// large groups.
extern const Engine BY_VECTORS;
