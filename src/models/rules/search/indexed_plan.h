// The whole plan group by group, from which regions are cut and into which they are put back.
#pragma once

#include "base/rng.h"
#include "region.h"

typedef struct {
    const RuledProblem *problem;
    RuledPlan *plan;
    GroupScore *scores;
    Outside outside;
    size_t *counts;   // of each group's blocks
    size_t *anchors;  // a row of each group
    size_t *versions; // count each group's changes
    size_t *users;    // of each group: the regions under way that have it
} IndexedPlan;

// Names and scores the plan anew.
IndexedPlan index_plan(const RuledProblem *problem, RuledPlan *plan);
void indexed_plan_free(IndexedPlan *indexed);

// A region, with what it takes to put it back.
typedef struct {
    RuledRegion region;
    size_t *versions;
    GroupScore *scores; // of its groups; see score_cutting
} Cutting;

// About so many groups around a seed, and around a second unless that is NONE; with a few empty
// ones, and the free sites and the blocks that stay out nearby. With k groups it is the whole.
Cutting cut_around(IndexedPlan *indexed, size_t seed, size_t second, size_t count, Rng *rng);
// After a search. It reads nothing of the whole plan.
void score_cutting(const RuledProblem *problem, Cutting *cutting);
// Puts the region's plan in place, if no other region is in its way and the whole gets no worse.
// Returns whether it did.
bool paste_cutting(IndexedPlan *indexed, const Cutting *cutting);
void drop_cutting(IndexedPlan *indexed, Cutting *cutting);
