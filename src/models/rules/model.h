// What a model tells the solver for rules: its groups, its centres, and what they cost.
#pragma once

#include "geo/distances.h"
#include "instance.h"
#include "methods/bound.h"
#include "methods/budget.h"
#include "methods/linear/model.h"

typedef struct RuledProblem RuledProblem;
typedef struct RuledPlan RuledPlan;
typedef struct Costing Costing;

// Bans are whole numbers, and a plan that keeps the rules has none.
typedef struct {
    double cost, bans;
} BannedCost;

// A longer distance is banned more, so that a search finds the way back.
static inline double bans_for(double distance, double reach)
{
    if (distance <= reach && distance < INFINITY)
        return 0;
    return distance < 2 * reach ? floor(1 + 4 * (distance - reach) / reach) : 5;
}

// A grouping to begin from, which may break any rule. All zeros is none.
typedef struct {
    size_t *group_of; // for each row; k or more for one that must be placed
    size_t *centers;  // for each group, or NONE; may be NULL
} Seed;

// What the model's own solver has found, with the rules that it can keep.
typedef struct {
    Seed seeds[2];
    // Without the cost of moves; infinite if there is no plan, and NaN for none. Under
    // OUT_IF_NEEDED, it is for plans of all rows.
    double bound;
    bool is_proven; // no more effort would raise it
} RelaxedAnswer;

// A bound, and perhaps a tree, that know all rules.
typedef struct RuledProver {
    // NULL if the problem is too large. Both are for plans that leave out no more than this one, if
    // it is valid.
    void *(*begin)(const RuledProblem *problem, const RuledPlan *best, const Budget *budget);
    // Does about so much work, and may improve the plan. False if more is of no use.
    bool (*go_on)(void *state, double work, const Budget *budget, RuledPlan *best, Bound *bound);
    void (*end)(void *state);
} RuledProver;

typedef struct {
    const void *context;

    size_t k;
    bool uses_all_groups;
    LimitedSum limit; // the model's own
    double *fees;     // of the groups; may be NULL

    // If centres are chosen: how many there are, and the sites' figures or NULL.
    size_t centers;
    bool centers_are_rows;
    double *site_capacities, *site_fees; // the first are for the model's own limit
    const bool *is_kept_open;

    const Distances *places; // NULL if near rows have no cause to share a group
    const Distances *pairs;  // if the cost is that of pairs of rows, and else NULL
    bool is_maximized;       // that cost is negated
    bool is_widest;          // the plan's cost is its dearest group's, and not their sum
    bool may_be_negative;
    double baseline;      // the user sees the cost less this, and gaps are shares of that
    bool seeds_leave_out; // a row that a seed has no group for stays out, if it may
    bool relaxes_little;  // its own solver's plan will mostly keep all rules
    bool is_monotone;     // a further row never lowers a group's cost or bans

    // A group's cost without its fees. Its centre is NONE unless it is chosen.
    BannedCost (*measure)(const RuledProblem *problem, const size_t *rows, size_t count,
                          size_t center);
    // Only for sites.
    void (*distances_to_sites)(const RuledProblem *problem, size_t row, double *distances);
    const Costing *table;
    RelaxedAnswer (*relax)(const RuledProblem *problem, const Budget *budget);
    void (*break_ties)(const RuledProblem *problem,
                       RuledPlan *plan); // in the best valid plan; may be NULL
    const RuledProver *prover;           // may be NULL
    // Writes the objective, with the first variables as program.h has them. NULL if it is not
    // linear.
    void (*write_program)(const RuledProblem *problem, Model *program);
} RuledModel;

// What a proof may leave open, for a plan of this cost.
static inline double proven_gap(const RuledModel *model, double cost)
{
    return PROVEN_GAP * fabs(cost - model->baseline);
}

static inline bool has_sites(const RuledModel *model)
{
    return model->centers > 0 && !model->centers_are_rows;
}
