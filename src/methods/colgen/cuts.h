// Cuts for groups of at most s rows. A set of q s + r rows fills q groups and leaves r over, so
// what groups have of it beyond r rows each comes to at most q (s - r).
#pragma once

#include "pool.h"

// What a group with so many of the set's rows has beyond r.
static inline size_t overlap_beyond(size_t members, size_t set, size_t largest)
{
    return members - MIN(members, set % largest);
}

static inline size_t overlap_limit(size_t set, size_t largest)
{
    return set / largest * (largest - set % largest);
}

// For each cut, whether it has each row.
bool *members_of_cuts(const Pool *cuts, size_t rows);
// For each two rows, the shares of the groups that have both.
double *shared_parts(const Pool *groups, const double *shares, size_t rows);
// Adds sets whose cuts these shares break. Returns the work.
double find_cuts(const Pool *groups, const double *shares, size_t rows, size_t largest, Pool *cuts);
