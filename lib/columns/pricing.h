// What a solver tells branch and price about its problem: to put each row in one group, at the
// least sum of the groups' costs.
#pragma once

#include "budget.h"
#include "pool.h"

// How many groups of one kind a plan has. One with no rows costs the fee.
typedef struct {
    size_t least, most;
    double fee;
} Quota;

typedef struct {
    uint32_t first, second;
} RowPair;

// Rows with the same leader, who is one of them, share a group. Leaders that are apart do not.
typedef struct {
    uint32_t *leaders;
    RowPair *aparts;
    size_t apart_count;
} Rules;

// A group gains the prices of its rows and the bonus of its kind, less its cost.
typedef struct {
    const double *prices;
    const double *bonuses; // minus infinity for a kind that has no groups
    const Rules *rules;
    double tolerance; // so small a gain does not matter
    const Budget *budget;
    Pool found;
    double work;
} Pricing;

typedef struct {
    size_t rows, kinds;
    const Quota *quotas;
    void *context;
    // Finds groups that keep the rules and gain, and returns a bound on the gain of any. It should
    // find one if that is well above the tolerance. May run on several threads.
    double (*price)(const void *context, Pricing *pricing);
    // Takes a grouping, with numbers from 0, unless that is NULL. Returns the best objective so
    // far.
    double (*adopt)(void *context, const size_t *group_of);
} Partitioning;
