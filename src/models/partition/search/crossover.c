#include "crossover.h"

#include "base/memory.h"
#include "models/partition/sizes.h"
#include "models/partition/slots.h"

#include <math.h>

static const double RESIZING_SHARE = 0.3, RELOCATION_SHARE = 0.7;
enum { MOST_DISSOLVED = 6 };

// From 1 to `most`, with each order of magnitude as likely as another.
static size_t any_scale(Rng *rng, size_t most)
{
    const size_t value = (size_t)pow((double)most + 1, rng_unit(rng));
    return CLAMP(value, 1, most);
}

void offspring_copy(const Instance *instance, const Label *parent, Offspring *offspring)
{
    size_t *counts = count_members(instance, parent);
    COPY(offspring->labels, parent, instance->rows);
    COPY(offspring->intended, counts, instance->slots);
    free(counts);
}

void offspring_afresh(const Instance *instance, Offspring *offspring)
{
    offspring->resized = sizes_are_alike(instance) ? 0 : instance->k;
    for (size_t row = 0; row < instance->rows; row++)
        offspring->labels[row] = UNPLACED;
    for (size_t g = 0; g < instance->slots; g++)
        offspring->intended[g] =
            CLAMP(instance->rows / instance->k, instance->sizes[g].least, instance->sizes[g].most);
}

// The groups by their mean cost from a row, nearest first.
static Ranked *groups_around(Partition *partition, const Label *labels, const size_t *counts,
                             size_t pivot)
{
    const Instance *instance = partition->instance;
    const size_t *bundle_of = partition->costs->bundle_of;
    const Cost *costs = partition_row(partition, bundle_of[pivot], 0);
    int64_t *sums = NEW(int64_t, instance->slots);
    Ranked *groups = NEW(Ranked, instance->k);
    for (size_t row = 0; row < instance->rows; row++)
        sums[labels[row]] += costs[bundle_of[row]];
    for (size_t g = 0; g < instance->k; g++)
        groups[g] = (Ranked){(double)sums[g] / (double)counts[g], g};
    sort_ranked(groups, instance->k);
    free(sums);
    return groups;
}

static Ranked *groups_at_random(size_t k, Rng *rng)
{
    Ranked *groups = NEW(Ranked, k);
    for (size_t g = 0; g < k; g++)
        groups[g] = (Ranked){rng_unit(rng), g};
    sort_ranked(groups, k);
    return groups;
}

// The newcomers take the slots of the groups that they cover most.
void cross_groups(Partition *partition, const Label *first, const Label *second, bool by_place,
                  Rng *rng, Offspring *offspring)
{
    const Instance *instance = partition->instance;
    const size_t k = instance->k, rows = instance->rows;
    const size_t taken = by_place ? 1 + any_scale(rng, k / 2) : k / 2;
    size_t *counts = count_members(instance, second);
    Ranked *newcomers = by_place ? groups_around(partition, second, counts, rng_below(rng, rows))
                                 : groups_at_random(k, rng);
    Ranked *covered = NEW(Ranked, instance->slots);
    bool *is_taken = NEW(bool, instance->slots), *is_dropped = NEW(bool, instance->slots);
    Label *slot_of = NEW(Label, k);
    offspring_copy(instance, first, offspring);
    for (size_t t = 0; t < taken; t++)
        is_taken[newcomers[t].index] = true;
    for (size_t row = 0; row < rows; row++)
        covered[first[row]].index += is_taken[second[row]];
    for (size_t g = 0; g < k; g++)
        covered[g] = (Ranked){-(double)covered[g].index / (double)offspring->intended[g], g};
    sort_ranked(covered, k);
    for (size_t t = 0; t < taken; t++) {
        is_dropped[covered[t].index] = true;
        slot_of[newcomers[t].index] = (Label)covered[t].index;
        offspring->intended[covered[t].index] = counts[newcomers[t].index];
    }
    for (size_t row = 0; row < rows; row++)
        offspring->labels[row] = is_taken[second[row]]    ? slot_of[second[row]]
                                 : is_dropped[first[row]] ? UNPLACED
                                                          : first[row];
    match_slots(instance, offspring->labels, offspring->intended);
    FREE_ALL(counts, newcomers, covered, is_taken, is_dropped, slot_of);
}

// For each group of the second parent, the one of the first that it resembles.
static Label *align_groups(const Instance *instance, const Label *first, const Label *second)
{
    const size_t slots = instance->slots;
    Ranked *overlaps = NEW(Ranked, slots * slots);
    Label *twin = NEW(Label, slots);
    bool *has_twin = NEW(bool, 2 * slots);
    for (size_t cell = 0; cell < slots * slots; cell++)
        overlaps[cell].index = cell;
    for (size_t row = 0; row < instance->rows; row++)
        overlaps[first[row] * slots + second[row]].key--;
    sort_ranked(overlaps, slots * slots);
    for (size_t cell = 0; cell < slots * slots; cell++) {
        const size_t a = overlaps[cell].index / slots, b = overlaps[cell].index % slots;
        if (!has_twin[a] && !has_twin[slots + b] && (a < instance->k) == (b < instance->k)) {
            has_twin[a] = has_twin[slots + b] = true;
            twin[b] = (Label)a;
        }
    }
    free(overlaps);
    free(has_twin);
    return twin;
}

// Rows on one side of a random row's median cost follow the second parent (Drezner, 2003).
void cross_rows(Partition *partition, const Label *first, const Label *second, Rng *rng,
                Offspring *offspring)
{
    const Instance *instance = partition->instance;
    const size_t rows = instance->rows, *bundle_of = partition->costs->bundle_of;
    const Cost *costs = partition_row(partition, bundle_of[rng_below(rng, rows)], 0);
    Label *twin = align_groups(instance, first, second);
    Ranked *order = NEW(Ranked, rows);
    for (size_t row = 0; row < rows; row++)
        order[row] = (Ranked){costs[bundle_of[row]], row};
    select_least(order, rows, rows / 2);
    offspring_copy(instance, first, offspring);
    for (size_t r = 0; r < rows / 2; r++)
        offspring->labels[order[r].index] = twin[second[order[r].index]];
    free(twin);
    free(order);
}

void mutate(Partition *partition, const Label *parent, Rng *rng, Offspring *offspring)
{
    const Instance *instance = partition->instance;
    const size_t k = instance->k, pivot = rng_below(rng, instance->rows);
    offspring_copy(instance, parent, offspring);
    if (!sizes_are_alike(instance) && rng_chance(rng, RESIZING_SHARE)) {
        offspring->resized = 1 + any_scale(rng, k - 1);
        return;
    }
    Ranked *around = groups_around(partition, parent, offspring->intended, pivot);
    bool *is_dissolved = NEW(bool, instance->slots);
    const bool relocates = rng_chance(rng, RELOCATION_SHARE);
    const size_t chosen = around[k > 1 ? any_scale(rng, k - 1) : 0].index;
    const size_t dissolved = relocates ? 0 : 1 + any_scale(rng, MOST_DISSOLVED - 1);
    for (size_t g = 0; g < MIN(dissolved, k); g++)
        is_dissolved[around[g].index] = true;
    is_dissolved[chosen] |= relocates;
    for (size_t row = 0; row < instance->rows; row++)
        if (is_dissolved[parent[row]])
            offspring->labels[row] = UNPLACED;
    if (relocates)
        offspring->labels[pivot] = (Label)chosen;

    size_t *intended = offspring->intended;
    const size_t host = around->index, host_size = intended[host];
    if (sizes_are_alike(instance)) {
        intended[chosen] = relocates ? host_size : intended[chosen];
    } else if (rng_chance(rng, 0.5)) {
        intended[host] = intended[chosen];
        intended[chosen] = host_size;
        match_slots(instance, offspring->labels, intended);
    }
    free(around);
    free(is_dissolved);
}
