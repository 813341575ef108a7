// Disjoint sets. Each item points towards its set's leader, and new_sequence makes them all apart.
#pragma once

#include <stddef.h>

static inline size_t leader_of(size_t *leaders, size_t item)
{
    while (leaders[item] != item) {
        leaders[item] = leaders[leaders[item]];
        item = leaders[item];
    }
    return item;
}

static inline void unite(size_t *leaders, size_t a, size_t b)
{
    const size_t leader = leader_of(leaders, b);
    leaders[leader_of(leaders, a)] = leader;
}
