// Gives each row one of a few groups that it may have, at the least cost for which the groups keep
// to their sizes. It is a min-cost flow by successive shortest paths among the groups (Tokuyama and
// Nakano, 1995).
#pragma once

#include "base/base.h"

typedef struct {
    uint32_t group;
    double cost;
} Offer;

typedef struct {
    size_t rows, groups, width;
    const Offer *offers; // so many for each row; one of infinite cost is none
    const size_t *least, *most;
    double *duals; // of the groups: any at first, and then those that prove the answer
} Transportation;

// Some choice among the offers must keep to the sizes. Returns the work that it took.
double solve_transportation(const Transportation *problem, uint32_t *group_of);
