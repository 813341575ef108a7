#include "pool.h"

#include "base/memory.h"
#include "base/rng.h"

struct PoolEntry {
    uint64_t hash;
    double cost;
    size_t first;
    uint32_t count, kind;
};

// The same for any order of the rows.
static uint64_t hash_of(Candidate candidate)
{
    uint64_t hash = scramble(~(uint64_t)candidate.kind);
    for (size_t r = 0; r < candidate.count; r++)
        hash += scramble(candidate.rows[r] + 1);
    return hash;
}

void add_candidate(Pool *pool, Candidate candidate)
{
    RESERVE(pool->entries, pool->capacity, pool->count + 1);
    RESERVE(pool->rows, pool->row_capacity, pool->row_count + candidate.count);
    pool->entries[pool->count++] =
        (struct PoolEntry){hash_of(candidate), candidate.cost, pool->row_count,
                           (uint32_t)candidate.count, (uint32_t)candidate.kind};
    COPY(pool->rows + pool->row_count, candidate.rows, candidate.count);
    pool->row_count += candidate.count;
}

bool has_candidate(const Pool *pool, Candidate candidate)
{
    const uint64_t hash = hash_of(candidate);
    for (size_t c = pool->count; c-- > 0;)
        if (pool->entries[c].hash == hash)
            return true;
    return false;
}

Candidate candidate_at(const Pool *pool, size_t index)
{
    const struct PoolEntry *entry = &pool->entries[index];
    return (Candidate){pool->rows + entry->first, entry->count, entry->kind, entry->cost};
}

void set_candidate_cost(Pool *pool, size_t index, double cost)
{
    pool->entries[index].cost = cost;
}

Pool copy_pool(const Pool *pool)
{
    Pool copy = {0};
    for (size_t c = 0; c < pool->count; c++)
        add_candidate(&copy, candidate_at(pool, c));
    return copy;
}

size_t pool_bytes(const Pool *pool)
{
    return pool->capacity * sizeof *pool->entries + pool->row_capacity * sizeof *pool->rows;
}

void pool_free(Pool *pool)
{
    free(pool->entries);
    free(pool->rows);
    *pool = (Pool){0};
}
