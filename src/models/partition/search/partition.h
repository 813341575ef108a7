// A plan under search, with the table that gives the cost of any move in constant time.
#pragma once

#include "costs.h"
#include "methods/budget.h"

typedef struct {
    const Instance *instance;
    const Costs *costs;
    const Budget *budget;
    Label *group;  // of each row; the padding has the label `slots`
    size_t *size;  // of each slot
    Cost *links;   // for each slot, each bundle's costs to its members
    Cost *own;     // each row's link to its own group, unless the costs are coarse
    Cost *no_row;  // all zeros
    bool *changed; // for each slot, since the descent last went through it
    RowBuffer buffers[2];
    double work; // about a nanosecond each, and the same on every machine
} Partition;

// All rows start unplaced.
Partition partition_new(const Costs *costs, const Budget *budget);
void partition_free(Partition *partition);

static inline Cost *links_of(const Partition *partition, size_t group)
{
    return partition->links + group * partition->costs->stride;
}

static inline bool has_room(const Partition *partition, size_t group)
{
    return partition->size[group] < partition->instance->sizes[group].most;
}

static inline bool can_spare(const Partition *partition, size_t group)
{
    return partition->size[group] > partition->instance->sizes[group].least;
}

// For loops in which the clock is worth a look only if rows must be computed.
static inline bool must_hurry(const Partition *partition)
{
    return !partition->costs->matrix && budget_is_spent(partition->budget);
}

// All ones for a true group, and zero for the rows left out, whose pairs cost nothing.
static inline Cost pair_mask(const Partition *partition, size_t group)
{
    return group < partition->instance->k ? -1 : 0;
}

// Over unordered pairs, for two rows of different groups that have this cost between them.
static inline Cost swap_cost(const Partition *partition, size_t i, size_t j, Cost between)
{
    const Label a = partition->group[i], b = partition->group[j];
    return links_of(partition, b)[i] - partition->own[i] - (between & pair_mask(partition, b)) +
           links_of(partition, a)[j] - partition->own[j] - (between & pair_mask(partition, a));
}

// The bundle's costs, in one of the two buffers if they are not stored.
const Cost *partition_row(Partition *partition, size_t bundle, size_t buffer);
// Takes time in proportion to what differs. False if the budget ran out halfway.
bool partition_assign(Partition *partition, const Label *labels);
// For an unplaced row. After the last, partition_refresh brings `own` up to date.
void partition_place(Partition *partition, size_t row, Label group);
void partition_refresh(Partition *partition);
// Moves this many rows from `row` on, which are of one bundle and one group.
void partition_move(Partition *partition, size_t row, size_t count, Label to);
// Not for coarse costs.
void partition_swap(Partition *partition, size_t first, size_t second);
// Over ordered pairs.
int64_t partition_cost(const Partition *partition);
// Whether every row is placed, and every size is met.
bool meets_sizes(const Partition *partition);

// For assertions: whether the sizes, and this row's links, are what its costs add up to.
bool has_true_links(const Partition *partition, size_t row);
