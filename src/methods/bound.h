// What a solver has proven about a problem in which less is better.
#pragma once

#include "base/base.h"

#include <math.h>

// A plan this near its bound counts as optimal, and so ends a search.
#define OPTIMAL_GAP 1e-6
// A proof need not look for plans that are better by less than this share.
#define PROVEN_GAP (OPTIMAL_GAP / 10)

// A tree looks only below a cutoff, which lies under the best plan, so it never proves more than
// the cutoff, and a fault in its bounds would pass for a proof. A root bound prunes nothing: one
// beyond the best plan gives such a fault away.
typedef struct {
    double value; // no plan is below it; NaN for none
    double root;  // the best root bound; NaN for none
    double noise; // what rounding may have added to either, where that is not a mere share
    // The tree has nothing left below its cutoff. With a value of NaN, the method is exact and the
    // plan is the best; with no plan, there is none.
    bool is_exhausted;
} Bound;

static const Bound NO_BOUND = {.value = NAN, .root = NAN};

static inline void add_root_bound(Bound *bound, double root)
{
    bound->root = fmax(bound->root, root);
    bound->value = fmax(bound->value, root);
}

// Unlike fmin, this does not turn a bound of NaN into the cutoff.
static inline double capped(double bound, double cutoff)
{
    return bound > cutoff ? cutoff : bound;
}

// `open` is the least bound among the nodes that are left, and infinite if there are none.
static inline void add_tree_bound(Bound *bound, double open, double cutoff)
{
    bound->value = fmax(bound->value, capped(open, cutoff));
    bound->is_exhausted |= open >= cutoff;
}

// False for a bound of NaN, and for an infinite objective.
static inline bool gap_is_closed(double objective, double bound)
{
    return isfinite(objective) && objective - bound <= OPTIMAL_GAP * fabs(objective);
}

// A plan with no more than this objective is optimal. The bound must not be negative.
static inline double proven_objective(const Bound *bound)
{
    return bound->value * (1 + OPTIMAL_GAP / 2);
}
