// Fits rows into groups of limited capacity, whatever it costs: bin packing.
#pragma once

#include "budget.h"

typedef struct {
    size_t rows, groups;
    const int64_t *demands, *capacities;
} Bins;

typedef enum { PACKED, UNPACKABLE, UNDECIDED } Packing;

// Changes the grouping, and little if it can, until it fits. Rows mostly stay among groups with
// near numbers. Under --exact or -t it goes on until it knows.
Packing pack(const Bins *bins, size_t *group_of, const Budget *budget);
// The same with little work, and no proof.
bool pack_briefly(const Bins *bins, size_t *group_of, uint64_t seed);
// Tries every way, for at most so many steps. The grouping changes only if it is PACKED.
Packing pack_exhaustively(const Bins *bins, size_t *group_of, double steps, const Budget *budget);
