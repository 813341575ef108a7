// What a solver tells branch and price about its problem: to put each row in one group, at the
// least sum of the groups' costs.
#pragma once

#include "methods/budget.h"
#include "pool.h"
#include "ryan_foster.h"

// How many groups of one kind a plan has. One with no rows costs the fee.
typedef struct {
    size_t least, most;
    double fee;
} KindLimit;

// A group gains the duals of its rows and the kind dual of its kind, less its cost. For each row
// that it has of a cut beyond the remainder, it also gains that cut's dual, which is not above 0.
typedef struct {
    const double *duals;      // of the rows, and then of the cuts
    const double *kind_duals; // minus infinity for a kind that has no groups
    const Decisions *decisions;
    const Pool *cuts;
    Pool tight_groups; // those whose reduced cost is zero
    double groups;     // the most that a plan has
    double tolerance;  // so small a gain does not matter
    double most_work;
    bool is_last_guess; // and so worth more work
    const Budget *budget;
    Pool found;
    double work;
} Pricing;

typedef struct {
    size_t rows, kinds;
    const KindLimit *kind_limits;
    double precision; // the share of the cutoff that pricing may leave in doubt
    void *context;
    // Finds groups that keep the decisions and gain, and returns a bound on what all of a plan's
    // gain: infinity if it gives up. It should find one that is well above the tolerance. May run
    // on several threads.
    double (*price)(const void *context, Pricing *pricing);
    // Takes a grouping, with numbers from 0, unless that is NULL. Returns the cutoff, which is
    // above 0: only plans below it are looked for.
    double (*adopt)(void *context, const size_t *group_of);

    // The rest may be left out.
    // The same as `price`, but quick, and with only an estimate.
    double (*guess)(const void *context, Pricing *pricing);
    size_t largest; // the most rows in a group, for cuts
} Partitioning;
