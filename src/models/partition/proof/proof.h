// Lets the engines take turns on an instance. The one with the better bound gets more of the work.
#pragma once

#include "methods/bound.h"
#include "methods/budget.h"
#include "models/partition/instance.h"
#include "models/partition/plan.h"
#include "scaled_instance.h"

enum { ENGINES = 2 };

// Start with the first three, and zeros.
typedef struct {
    const Instance *instance;
    Plan *best;  // the proof may improve it, and so may others between its turns
    Bound bound; // on the badness; infinite if there is no plan
    ScaledInstance scaled;
    void *states[ENGINES]; // NULL for one that is not at work
    double bounds[ENGINES];
} Proof;

bool is_proven(const Proof *proof);
// Goes on for about so much work. False if more would be of no use.
bool continue_partition_proof(Proof *proof, double work, const Budget *budget);
void partition_proof_free(Proof *proof);
