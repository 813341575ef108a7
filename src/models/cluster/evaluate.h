// The judge of clusterings. It reads the stated problem and the objective's definition, and calls
// nothing of the search.
#pragma once

#include "instance.h"
#include "models/violations.h"

typedef struct {
    double objective;
    size_t used;       // groups that have rows
    double *distances; // of the rows; NaN for one with no group
    double *loads, *capacities,
        *costs;                     // of the groups; a cost has its fee if the objective is a sum
    double *means;                  // group by group, if those are the centres; else NULL
    size_t *idle_sites, idle_count; // kept open, but with no rows
    Violations violations;
} Evaluation;

// A row's group may be NONE. Centres on a net are for net/evaluate.h.
Evaluation evaluate_clustering(const Instance *instance, const Plan *plan);
// Its first half: the centres, loads and capacities, with room for the rest.
Evaluation judge_groups(const Instance *instance, const Plan *plan);
void evaluation_free(Evaluation *evaluation);
