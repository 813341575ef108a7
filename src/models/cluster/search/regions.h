// For POPMUSIC: the whole plan group by group, from which regions are cut and into which they are
// put back.
#pragma once

#include "base/rng.h"
#include "models/cluster/instance.h"

typedef struct {
    size_t *members, count;
    size_t anchor;  // a member near the middle
    size_t version; // counts its changes
    size_t users;   // regions under way that have it
} IndexedGroup;

typedef struct {
    const Instance *instance;
    Plan *plan;
    IndexedGroup *groups;
    double *costs;
    bool *is_site_used;
    Distances anchors; // of all groups; an empty one's is any row
    bool are_anchors_stale;
    size_t open;
} WholePlan;

typedef struct {
    Part part;
    size_t *versions;
    Instance instance;
    Plan plan;
    double *costs;
} Region;

WholePlan new_whole_plan(const Instance *instance, Plan *plan);
void whole_plan_free(WholePlan *whole);

// The group whose anchor is nearest to the member that is farthest from this group's.
size_t home_of_stray(WholePlan *whole, size_t group);
// About `count` groups around each seed, a few empty ones, and the free sites nearby.
Region cut_region(WholePlan *whole, const size_t *seeds, size_t seed_count, size_t count, Rng *rng);
// Whether no other region has changed its groups or taken its sites.
bool is_current(const WholePlan *whole, const Region *region);
// Puts the region's plan and costs in place of its groups'.
void paste_region(WholePlan *whole, const Region *region);
void drop_region(WholePlan *whole, Region *region);
