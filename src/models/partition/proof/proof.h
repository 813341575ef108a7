// Lets the engines take turns on a claim. The one with the better bound gets more of the work.
#pragma once

#include "engine.h"

enum { ENGINES = 2 };

// Start with the first three, and zeros.
typedef struct {
    const Problem *problem;
    Plan *best;   // the proof may improve it, and so may others between its turns
    double bound; // on the badness; infinite if there is no plan
    Claim claim;
    void *states[ENGINES]; // NULL for one that is not at work
    double bounds[ENGINES];
} Proof;

bool is_proven(const Proof *proof);
// Goes on for about so much work. False if more would be of no use.
bool continue_partition_proof(Proof *proof, double work, const Budget *budget);
void partition_proof_free(Proof *proof);
