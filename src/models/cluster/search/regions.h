// A plan group by group, from which regions are cut and into which they are put back.
#pragma once

#include "methods/rng.h"
#include "models/cluster/instance.h"

typedef struct {
    size_t *members, count;
    size_t anchor;  // a member near the middle
    size_t version; // counts its changes
    size_t users;   // regions under way that have it
} Territory;

typedef struct {
    const Problem *problem;
    Plan *plan;
    Territory *groups;
    double *costs;
    bool *is_site_used;
    Distances anchors; // of all groups; an empty one's is any row
    bool are_anchors_stale;
    size_t open;
} Atlas;

typedef struct {
    Part part;
    size_t *versions;
    Problem problem;
    Plan plan;
    double *costs;
} Region;

Atlas new_atlas(const Problem *problem, Plan *plan);
void atlas_free(Atlas *atlas);

// The group whose anchor is nearest to the member that is farthest from this group's.
size_t home_of_stray(Atlas *atlas, size_t group);
// About `count` groups around each seed, a few empty ones, and the free sites nearby.
Region cut_region(Atlas *atlas, const size_t *seeds, size_t seed_count, size_t count, Rng *rng);
// Whether no other region has changed its groups or taken its sites.
bool is_current(const Atlas *atlas, const Region *region);
// Puts the region's plan and costs in place of its groups'.
void paste_region(Atlas *atlas, const Region *region);
void drop_region(Atlas *atlas, Region *region);
