// The linear relaxation of a set partitioning, by column generation. For any duals u on the rows
// and the cuts, and w on the numbers of groups of each kind, the Lagrangian bound is
//     L = the duals times their limits - the most that a plan's groups can gain together,
// where a group gains its duals less its cost. The duals would swing wildly, so they are kept in a
// box around the best so far (Marsten, Hogan and Blankenship's boxstep).
#pragma once

#include "pricing.h"

// The plans that keep to some decisions, and what is known of them.
typedef struct {
    Decisions decisions;
    KindLimit *kind_limits;
    Pool pool; // all of it keeps the decisions
    Pool cuts;
    double *duals; // of the rows, and then of the cuts
    double bound;
    double pricing_work; // of the last that was not a guess
    double before_cuts;  // the relaxation's objective when it last got cuts
    double solved_under; // the cutoff when it last turned out to be a plan
    size_t depth;
} Subproblem;

typedef enum {
    CUT_OFF,    // the bound has reached the cutoff
    UNFINISHED, // the work or the budget has ended first
    RELAXED,    // more columns would not help much
    STUCK,      // the simplex method has failed
} Verdict;

typedef struct {
    Verdict verdict;
    double work;
    // If it is RELAXED: its objective, how much it has of each of the pool's groups, and how many
    // groups of each kind.
    double objective, *shares, *counts;
} Relaxation;

// Improves the subproblem's pool, duals and bound. The cutoff must be above 0.
Relaxation relax(const Partitioning *problem, Subproblem *node, double cutoff, double most_work,
                 const Budget *budget);

static inline bool is_whole(double share)
{
    return share - (double)(size_t)(share + 1e-6) < 1e-6;
}
