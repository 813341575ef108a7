// Orders indices by keys.
#pragma once

#include "base.h"

typedef struct {
    double key;
    size_t index;
} Ranked;

// Both break ties by index, so that no library's choice of algorithm shows in a result.
void sort_ranked(Ranked *items, size_t count);
// Moves the `wanted` least items to the front, in no order, in linear time.
void select_least(Ranked *items, size_t count, size_t wanted);

// The indices that share each label, in order.
typedef struct {
    size_t count;
    size_t *members;
    size_t *starts; // where each bucket's members start, and the last one's end
} Buckets;

// An index whose label is `bucket_count` or more is in no bucket.
Buckets buckets_of(const size_t *labels, size_t count, size_t bucket_count);
void buckets_free(Buckets *buckets);

static inline size_t bucket_size(const Buckets *buckets, size_t bucket)
{
    return buckets->starts[bucket + 1] - buckets->starts[bucket];
}

static inline const size_t *bucket_members(const Buckets *buckets, size_t bucket)
{
    return buckets->members + buckets->starts[bucket];
}

// 0, 1, 2 and so on.
size_t *new_sequence(size_t count);
// So many times NONE.
size_t *new_nones(size_t count);
// The indices in that order.
size_t *largest_first(const int64_t *values, size_t count);
