// A plan of a few groups while the local search works on it, in floats near 1.
#pragma once

#include "assignment.h"
#include "base/rng.h"
#include "models/cluster/instance.h"

typedef struct WorkingPlan WorkingPlan;

// What differs from one objective to the next.
typedef struct {
    // Sets the assignment's hooks, whose context is the working plan, and brings all groups up to
    // date.
    void (*begin)(WorkingPlan *working);
    // Draws the group towards the row.
    void (*seed)(WorkingPlan *working, size_t group, size_t row);
    // Brings the group up to date, with this centre if it has one.
    void (*restore)(WorkingPlan *working, size_t group, size_t center);
    // Sets a new goal once the last is met; may be NULL, and the goal is then to do better.
    void (*tighten)(WorkingPlan *working);
    void (*end)(WorkingPlan *working);
    bool keeps_limit; // the objective stays, and the sum of the groups' costs falls
} Moves;

struct WorkingPlan {
    const Instance *instance;
    const Moves *moves;
    void *state; // that of the moves
    Rng *rng;
    Assignment assignment;
    size_t *centers;
    double *values; // of the groups
    double scale;   // from costs to values
    double limit;   // on a group's diameter, unscaled
    double goal;    // a plan that fits is better if its value is below this
    double unit;    // about what a small change does to the value

    float **columns; // for each centre, if there is room to keep them
    float *spares;   // else one for each group, and one more
    double *exact;
};

WorkingPlan new_working_plan(const Instance *instance, const Plan *plan, Rng *rng);
void working_plan_free(WorkingPlan *working);
const float *measure_column(WorkingPlan *working, size_t center, size_t group);

// Every row's scaled cost at a centre. It may last only until the next call for this group, which
// may be k, for none.
static inline const float *column_at(WorkingPlan *working, size_t center, size_t group)
{
    return working->columns && working->columns[center] ? working->columns[center]
                                                        : measure_column(working, center, group);
}
