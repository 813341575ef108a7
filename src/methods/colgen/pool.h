// Groups of rows that a plan could have, each of some kind and with its cost.
#pragma once

#include "base/base.h"

typedef struct {
    const uint32_t *rows;
    size_t count, kind;
    double cost;
} Candidate;

// All zeros is an empty pool.
typedef struct {
    struct PoolEntry *entries;
    uint32_t *rows;
    size_t count, capacity, row_count, row_capacity;
} Pool;

void add_candidate(Pool *pool, Candidate candidate);
// Whether it has these rows with this kind; it may rarely say so wrongly.
bool has_candidate(const Pool *pool, Candidate candidate);
// Its rows are valid until the next addition.
Candidate candidate_at(const Pool *pool, size_t index);
void set_candidate_cost(Pool *pool, size_t index, double cost);
Pool copy_pool(const Pool *pool);
size_t pool_bytes(const Pool *pool);
void pool_free(Pool *pool);
