#include "sort.h"

#include "memory.h"
#include "rng.h"

static bool precedes(Ranked a, Ranked b)
{
    return a.key < b.key || (a.key == b.key && a.index < b.index);
}

static int compare_ranked(const void *first, const void *second)
{
    const Ranked *a = first, *b = second;
    return precedes(*b, *a) - precedes(*a, *b);
}

void sort_ranked(Ranked *items, size_t count)
{
    qsort(items, count, sizeof *items, compare_ranked);
}

// Hoare's FIND (1961).
void select_least(Ranked *items, size_t count, size_t wanted)
{
    Rng rng = rng_seeded(count);
    while (wanted > 0 && wanted < count) {
        const size_t chosen = rng_below(&rng, count);
        const Ranked pivot = items[chosen];
        items[chosen] = items[count - 1];
        size_t lesser = 0;
        for (size_t i = 0; i + 1 < count; i++) {
            const Ranked item = items[i];
            items[i] = items[lesser];
            items[lesser] = item;
            lesser += precedes(item, pivot);
        }
        items[count - 1] = items[lesser];
        items[lesser] = pivot;
        if (wanted <= lesser) {
            count = lesser;
        } else {
            items += lesser + 1;
            count -= lesser + 1;
            wanted -= lesser + 1;
        }
    }
}

Buckets buckets_of(const size_t *labels, size_t count, size_t bucket_count)
{
    Buckets buckets = {bucket_count, NEW(size_t, count), NEW(size_t, bucket_count + 2)};
    for (size_t i = 0; i < count; i++)
        if (labels[i] < bucket_count)
            buckets.starts[labels[i] + 2]++;
    for (size_t b = 2; b <= bucket_count; b++)
        buckets.starts[b] += buckets.starts[b - 1];
    for (size_t i = 0; i < count; i++)
        if (labels[i] < bucket_count)
            buckets.members[buckets.starts[labels[i] + 1]++] = i;
    return buckets;
}

void buckets_free(Buckets *buckets)
{
    free(buckets->members);
    free(buckets->starts);
}

size_t *new_sequence(size_t count)
{
    size_t *sequence = NEW(size_t, count);
    for (size_t i = 0; i < count; i++)
        sequence[i] = i;
    return sequence;
}
