#include "sort.h"

#include "memory.h"
#include "rng.h"

enum { SHORT_RUN = 12 };

static bool precedes(Ranked a, Ranked b)
{
    return (a.key < b.key) | ((a.key == b.key) & (a.index < b.index));
}

// Puts a random item in its place, with the lesser before it, and returns that place. No branch
// depends on the keys, which makes it several times as fast as qsort.
static size_t split_at_pivot(Ranked *items, size_t count, Rng *rng)
{
    const size_t chosen = rng_below(rng, count);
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
    return lesser;
}

static void quicksort(Ranked *items, size_t count, Rng *rng)
{
    while (count > SHORT_RUN) {
        const size_t lesser = split_at_pivot(items, count, rng);
        quicksort(items + lesser + 1, count - lesser - 1, rng);
        count = lesser;
    }
    for (size_t i = 1; i < count; i++) {
        const Ranked item = items[i];
        size_t hole = i;
        for (; hole > 0 && precedes(item, items[hole - 1]); hole--)
            items[hole] = items[hole - 1];
        items[hole] = item;
    }
}

void sort_ranked(Ranked *items, size_t count)
{
    Rng rng = rng_seeded(count);
    quicksort(items, count, &rng);
}

// Hoare's FIND (1961).
void select_least(Ranked *items, size_t count, size_t wanted)
{
    Rng rng = rng_seeded(count);
    while (wanted > 0 && wanted < count) {
        const size_t lesser = split_at_pivot(items, count, &rng);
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

size_t *new_nones(size_t count)
{
    size_t *nones = NEW(size_t, count);
    for (size_t i = 0; i < count; i++)
        nones[i] = NONE;
    return nones;
}

size_t *largest_first(const int64_t *values, size_t count)
{
    Ranked *ranked = NEW(Ranked, count);
    size_t *order = NEW(size_t, count);
    for (size_t i = 0; i < count; i++)
        ranked[i] = (Ranked){-(double)values[i], i};
    sort_ranked(ranked, count);
    for (size_t i = 0; i < count; i++)
        order[i] = ranked[i].index;
    free(ranked);
    return order;
}
