// The p-center's bound. No plan has a radius below r if more than k centres are needed to cover
// even some of the rows at distances below r. That is shown by covering/lagrangian.h, or by CBC on
// a subset of the rows that grows until it has no cover (Chen and Chen, 2009).
#pragma once

#include "models/cluster/covering/lagrangian.h"

// It starts with the instance and the rows that the bound may use, the most telling first.
typedef struct {
    const Instance *instance;
    Subset rows;
    double bound;      // on the radius; infinite if every plan has a distance of inf
    Coverage coverage; // of all centres, below the radius of some plan
    double radius;
    CoverDuals duals;
    double failed;     // a radius that the relaxation could not prove with the work that it had
    bool *is_critical; // the subset
    double asked;      // of CBC: the squares of the rows in its models
} RadiusProof;

void radius_proof_free(const RadiusProof *proof);
// Both are for a plan of this radius, which may be infinite.
void bound_radius(RadiusProof *proof, double radius, double work, const Budget *budget);
// Returns the centres of a better plan that it has come upon, or none.
Subset prove_radius(RadiusProof *proof, double radius, double most_nodes, const Budget *budget);
