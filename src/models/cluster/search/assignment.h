// Rows in a few groups of limited capacity, and a local search for their least cost. Overload is
// allowed at a penalty, so that the search can cross it.
#pragma once

#include "base/sort.h"

// For costs that depend on a group's other rows. Each may be NULL.
typedef struct {
    void *context;
    // The true change of the group's cost. Either row may be NONE.
    double (*change)(void *context, size_t group, size_t leaving, size_t joining);
    // After a move from this place among a group's members, which its last one has taken.
    void (*moved)(void *context, size_t row, size_t from, size_t place);
    // Brings the costs of a stale group up to date.
    void (*refresh)(void *context, size_t group);
} GroupHooks;

typedef struct {
    size_t rows, groups;
    const int64_t *demands;
    int64_t largest_demand;
    size_t *group_of, *counts;
    int64_t *loads;
    uint32_t *members, *place_of;
    bool *is_stale; // a group's rows have changed since its refresh
    double work;    // in looks at a cost
    Ranked *lists;
    float *losses;      // room for one for each row
    struct Exit *exits; // and for each group

    // The caller sets these.
    int64_t *capacities;
    const float **costs; // of each row in each group; NULL for one that is closed, and so empty
    bool *is_pinned;     // such a row stays where it is
    bool *is_dirty;      // a group may gain from a move
    double penalty;      // for each unit of overload
    double tolerance;    // a move must gain more
    GroupHooks hooks;
    double margin; // the hook is asked about each move that by the costs loses less
} Assignment;

Assignment new_assignment(size_t rows, size_t groups, const int64_t *demands,
                          const size_t *group_of);
void assignment_free(Assignment *assignment);

void move_row(Assignment *assignment, size_t row, size_t group);
// Moves each row of the group to the best other, of which there must be one.
void evict_rows(Assignment *assignment, size_t group);
int64_t total_overload(const Assignment *assignment);
// For assertions: whether the members, counts and loads agree with the rows' groups.
bool is_consistent(const Assignment *assignment);
void refresh_groups(Assignment *assignment);
// Shifts, swaps and ejects rows until no group is dirty, or the work reaches this.
void improve_assignment(Assignment *assignment, double most_work);

static inline const uint32_t *members_of(const Assignment *assignment, size_t group)
{
    return assignment->members + group * assignment->rows;
}

// What the penalty grows by if the group's load changes so.
static inline double penalty_for(const Assignment *assignment, size_t group, int64_t change)
{
    const int64_t excess = assignment->loads[group] - assignment->capacities[group];
    return assignment->penalty * (double)(MAX(excess + change, 0) - MAX(excess, 0));
}
