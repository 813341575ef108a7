// Gives all rows their groups at once, at the least cost that the sizes allow.
#pragma once

#include "partition.h"

typedef struct Transport Transport;

Transport *transport_new(const Costs *costs);
void transport_free(Transport *transport);
// A solution leaves duals that speed up the next, if that is of a similar partition.
void transport_forget(Transport *transport);

// A row costs its link to a group as the partition has it, scaled to that group's intended size.
// Costs must not be negative, and no group may be empty. False if the budget ran out.
bool transport_solve(Transport *transport, Partition *partition, const size_t *intended,
                     const Size *sizes, Label *labels);
