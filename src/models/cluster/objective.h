// All that differs from one objective to the next. Each has a folder here, whose objective.c fills
// in an entry. Other code asks an entry what it is like, and never which one it is.
#pragma once

#include "base/rng.h"
#include "instance.h"
#include "methods/bound.h"
#include "methods/budget.h"
#include "methods/linear/model.h"
#include "models/rules/model.h"

// What a row's distance is measured to.
typedef enum {
    CHOSEN_CENTER, // a row of its group, or a site
    MEAN_CENTER,
    NET_CENTER, // any point of the net
    NO_CENTER,  // the farthest row of its group
} CenterKind;

// How the rows' costs make a group's, and those the plan's. Fees are always added up.
typedef enum { SUM, MAXIMUM } Aggregate;

// A row costs its weight times min(distance / unit, cap)^power, for a power of 2, 4 and so on; or
// with a power of 1, its weight times its distance; or with one of 0, nothing.
typedef struct {
    unsigned power;
    double unit, cap;
} DistanceCost;

struct Objective {
    // The definition, which is all that the judge reads.
    const char *name; // for --model and `objective_name`
    CenterKind center;
    Aggregate aggregate;
    DistanceCost cost;
    bool weighs_means;
    // Rows may have no group. With a stated k, the objective is the demand of the others, and is to
    // be greatest. Otherwise that must be the instance's share of all.
    bool is_covering;

    // Each row's distance, in the problem of one group alone. A chosen centre is one of its own.
    void (*measure)(const Instance *group, size_t center, double *distances);
    // The greatest of those alone, if that is found sooner and is all that counts. May be NULL.
    double (*measure_greatest)(const Instance *group);
    // If centres are means or spots: each row's distance to the best for these members.
    void (*measure_around)(const Instance *instance, const size_t *members, size_t count,
                           double *distances);
    // Improves the plan, which must fit, and bounds all plans.
    Bound (*solve)(const Instance *instance, Rng *rng, const Budget *budget, Plan *best);
    // A bound alone, which starts from any grouping with centres, and is at most its objective. May
    // be NULL.
    double (*root_bound)(const Instance *instance, Plan *plan, const Budget *budget);
    // For --write-lp; NULL if the objective is not linear.
    void (*write_program)(const Instance *instance, Model *model);
    bool may_relax_k; // see search/relaxed_k.h
    // A large problem also starts from a coarse model with this objective. May be NULL.
    const Objective *coarsened_as;

    // Under the user's rules; see rules/model.h. Either may be NULL.
    const struct RuledProver *ruled_prover;
    void (*write_ruled_objective)(const Instance *instance, double reach,
                                  Model *model); // if write_program will not do

    // If this is set, `solve` gets a start or no plan, and keeps no rule or capacity by itself
    // unless this says so. Its bound holds in any case. Otherwise the solver for rules goes on from
    // its plan.
    bool (*keeps_rules)(const Instance *instance, bool wants_proof);
    // Whether that plan will mostly keep them all the same, and deserves most of the budget. May be
    // NULL.
    bool (*nearly_keeps_rules)(const Instance *instance);
    const Objective *seeded_by; // one whose solver keeps capacities, for a second seed; may be NULL
    // Adds the rules that are part of the objective. May be NULL.
    void (*restate)(const Instance *instance, Rules *rules);
};

extern const Objective MEDIAN_OBJECTIVE, DIAMETER_OBJECTIVE, CENTROID_OBJECTIVE, CENTER_OBJECTIVE,
    COVER_OBJECTIVE, KMEANS_OBJECTIVE, NET_OBJECTIVE;

// The table behind capclust's --model, with the default first and NULL last. NET_OBJECTIVE is
// netfac's, and stays out so that neither tool links with the other's solvers.
extern const Objective *const OBJECTIVES[];

static inline double aggregate(const Objective *objective, double so_far, double cost)
{
    return objective->aggregate == MAXIMUM ? MAX(so_far, cost) : so_far + cost;
}

static inline bool maximizes_cover(const Instance *instance)
{
    return instance->objective->is_covering && instance->stated_k > 0;
}

// What the solvers minimise is the uncovered demand, and so this less the objective.
static inline double cover_baseline(const Instance *instance)
{
    double total = 0;
    for (size_t row = 0; maximizes_cover(instance) && row < instance->rows; row++)
        total += instance->stated_demands[row];
    return total;
}

static inline bool is_linear_objective(const Objective *objective)
{
    return objective->write_program || objective->write_ruled_objective;
}

// Whether only a group's farthest row matters to the choice of its centre.
static inline bool minds_only_farthest(const Objective *objective)
{
    return objective->center == CHOSEN_CENTER &&
           (objective->aggregate == MAXIMUM || objective->is_covering);
}

// Whether a Plan names centres.
static inline bool chooses_centers(const Instance *instance)
{
    return instance->objective->center == CHOSEN_CENTER;
}
