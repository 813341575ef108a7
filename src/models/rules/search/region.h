// A few groups of a plan with their blocks, which are searched by themselves.
#pragma once

#include "models/rules/plan.h"

typedef struct {
    size_t *groups, *blocks, *sites; // of the problem; the blocks include some that stay out
    size_t group_count, block_count, site_count;
    // Its plan, which a search replaces. Centres and names are the problem's.
    size_t *group_of; // for each of its blocks a place among its groups, or NONE
    size_t *centers, *names;
    double *placed;     // of each resource, in the whole plan
    double spare_moves; // that the whole plan has left; may be negative
    double spare_out;   // of the worth that the rules let stay out, likewise
    bool is_whole;
} RuledRegion;
