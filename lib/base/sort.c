#include "sort.h"

#include "memory.h"
#include "rng.h"

#include <math.h>

enum { SHORT_RUN = 12, LONG_RUN = 400, ITEMS_PER_BIN = 4, MOST_BINS = 2048 };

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

// Deals the items into bins of equal width, and sorts each. That goes on for as long as it parts
// them well.
static void sort_by_bins(Ranked *items, size_t count, Ranked *room, Rng *rng)
{
    double low = INFINITY, high = -INFINITY;
    bool has_nan = false;
    for (size_t i = 0; i < count; i++) {
        low = MIN(low, items[i].key);
        high = MAX(high, items[i].key);
        has_nan |= isnan(items[i].key);
    }
    const size_t bins = MIN(count / ITEMS_PER_BIN, MOST_BINS);
    const double scale = (double)(bins - 1) / (high - low);
    if (has_nan || !isnormal(scale)) {
        quicksort(items, count, rng);
        return;
    }
    size_t *ends = NEW(size_t, bins + 1);
    for (size_t i = 0; i < count; i++)
        ends[(int)((items[i].key - low) * scale) + 1]++;
    for (size_t b = 1; b < bins; b++)
        ends[b] += ends[b - 1];
    for (size_t i = 0; i < count; i++)
        room[ends[(int)((items[i].key - low) * scale)]++] = items[i];
    COPY(items, room, count);
    for (size_t b = 0, start = 0; b < bins; start = ends[b++])
        if (ends[b] - start >= LONG_RUN && ends[b] - start < count / 2)
            sort_by_bins(items + start, ends[b] - start, room, rng);
        else
            quicksort(items + start, ends[b] - start, rng);
    free(ends);
}

void sort_ranked(Ranked *items, size_t count)
{
    Rng rng = rng_seeded(count);
    if (count < LONG_RUN) {
        quicksort(items, count, &rng);
        return;
    }
    Ranked *room = reallocate(NULL, count, sizeof *room);
    sort_by_bins(items, count, room, &rng);
    free(room);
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
