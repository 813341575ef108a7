// Numbers distinct pairs of numbers in order of first appearance, and keeps a sum for each.
#pragma once

#include "base/base.h"

typedef struct {
    uint32_t first, second;
    double sum;
} Entry;

// All zeros is an empty tally.
typedef struct {
    Entry *entries;
    size_t count, capacity;
    uint64_t *slots; // the upper half of a hash, and an entry's number plus one
    unsigned slot_bits;
} Tally;

// Returns the pair's number.
uint32_t tally_add(Tally *tally, size_t first, size_t second, double amount);
// The same for many, and faster where the tally is larger than the cache. Each entry's `first`
// becomes its pair's number.
void tally_add_all(Tally *tally, Entry *entries, size_t count);
// The pair's number, or NONE.
size_t tally_find(const Tally *tally, size_t first, size_t second);
// Leaves only the entries, which can then no longer be found or added to.
void tally_close(Tally *tally);
void tally_free(Tally *tally);
