#include "neighbors.h"

#include "base/memory.h"
#include "base/rng.h"
#include "methods/union_find.h"

Buckets neighbors_from_pairs(const size_t *ends, size_t pair_count, size_t rows)
{
    Buckets neighbors = buckets_of(ends, 2 * pair_count, rows);
    size_t *seen_by = new_nones(rows), count = 0;
    for (size_t row = 0, m = 0; row < rows; row++) {
        const size_t end = neighbors.starts[row + 1];
        neighbors.starts[row] = count;
        for (seen_by[row] = row; m < end; m++) {
            const size_t other = ends[neighbors.members[m] ^ 1];
            neighbors.members[count] = other;
            count += seen_by[other] != row;
            seen_by[other] = row;
        }
    }
    neighbors.starts[rows] = count;
    free(seen_by);
    return neighbors;
}

// Where the row's place is in an open hash table, or would be.
static size_t *slot_of(size_t *slots, size_t size, const size_t *rows, size_t row)
{
    size_t slot = scramble(row) % size;
    while (slots[slot] != NONE && rows[slots[slot]] != row)
        slot = (slot + 1) % size;
    return &slots[slot];
}

Buckets neighbors_among(const Buckets *neighbors, const size_t *rows, size_t count)
{
    const size_t size = 2 * count + 1;
    size_t *slots = new_nones(size), room = 1;
    for (size_t r = 0; r < count; r++) {
        *slot_of(slots, size, rows, rows[r]) = r;
        room += bucket_size(neighbors, rows[r]);
    }
    const Buckets among = {count, NEW(size_t, room), NEW(size_t, count + 1)};
    for (size_t r = 0, next = 0; r < count; r++) {
        for (const size_t *other = bucket_members(neighbors, rows[r]);
             other < bucket_members(neighbors, rows[r] + 1); other++) {
            among.members[next] = *slot_of(slots, size, rows, *other);
            next += among.members[next] != NONE;
        }
        among.starts[r + 1] = next;
    }
    free(slots);
    return among;
}

size_t *pieces_of(const Buckets *neighbors)
{
    size_t *leaders = new_sequence(neighbors->count);
    for (size_t row = 0; row < neighbors->count; row++)
        for (const size_t *other = bucket_members(neighbors, row);
             other < bucket_members(neighbors, row + 1); other++) {
            const size_t a = leader_of(leaders, row), b = leader_of(leaders, *other);
            leaders[MAX(a, b)] = MIN(a, b);
        }
    for (size_t row = 0; row < neighbors->count; row++)
        leaders[row] = leader_of(leaders, row);
    return leaders;
}

size_t count_pieces(const Buckets *neighbors, const size_t *rows, size_t count)
{
    Buckets among = neighbors_among(neighbors, rows, count);
    size_t *firsts = pieces_of(&among), pieces = 0;
    for (size_t r = 0; r < count; r++)
        pieces += firsts[r] == r;
    buckets_free(&among);
    free(firsts);
    return pieces;
}
