#include "education.h"

#include "annealing.h"
#include "base/memory.h"
#include "descent.h"
#include "models/partition/sizes.h"
#include "models/partition/slots.h"
#include "repair.h"

#include <math.h>

// A descent ends when it gains less than a millionth, or would need more steps to get under the
// bar.
enum { LEAST_GAIN_DIVISOR = 1000000, STEPS_OF_PATIENCE = 10 };
enum { MOST_RESIZINGS = 4 }; // of a fresh plan

Educator educator_new(const Costs *costs, const Budget *budget, bool is_clustered)
{
    const size_t rows = costs->instance->rows;
    return (Educator){partition_new(costs, budget), is_clustered ? transport_new(costs) : NULL,
                      NEW(Label, rows), NEW(Label, rows)};
}

void educator_free(Educator *educator)
{
    partition_free(&educator->partition);
    if (educator->transport)
        transport_free(educator->transport);
    free(educator->before);
    free(educator->after);
}

// What loading costs depends on the educator's last job, and so on the threads. It is booked at a
// flat rate, and leaves no trace of that job.
static bool load(Partition *partition, const Label *labels)
{
    const Costs *costs = partition->costs;
    const bool is_whole = partition_assign(partition, labels);
    partition->work =
        (costs->matrix ? 0.08 : 1.0) * (double)(costs->bundles * costs->stride) + 2000;
    for (size_t g = 0; g < partition->instance->slots; g++)
        partition->changed[g] = true;
    return is_whole;
}

// A random row that is unplaced, or else one that its group can lose.
static size_t loose_row(const Instance *instance, const Label *labels, const size_t *counts,
                        Rng *rng)
{
    for (size_t tries = 0;; tries++) {
        const size_t row = rng_below(rng, instance->rows);
        const Label group = labels[row];
        if (group == UNPLACED ||
            (tries >= 4 * instance->k && (group == instance->k || counts[group] > 1)))
            return row;
    }
}

// Each empty group starts from the loose row, of a few, that is farthest from the seeds before it.
static void seed_empty_groups(Partition *partition, Label *labels, Rng *rng)
{
    const Instance *instance = partition->instance;
    const size_t *bundle_of = partition->costs->bundle_of, candidates = 1 + rng_below(rng, 3);
    size_t *counts = count_members(instance, labels), *seeds = NEW(size_t, instance->k),
           seed_count = 0;
    for (Label g = 0; g < instance->k; g++) {
        if (counts[g] > 0)
            continue;
        size_t seed = 0;
        Cost farthest = -1;
        for (size_t c = 0; c < candidates; c++) {
            const size_t row = loose_row(instance, labels, counts, rng);
            const Cost *costs = partition_row(partition, bundle_of[row], 0);
            Cost nearest = BARRED;
            for (size_t s = 0; s < seed_count; s++)
                nearest = MIN(nearest, costs[seeds[s]]);
            seed = nearest > farthest ? row : seed;
            farthest = MAX(farthest, nearest);
        }
        if (labels[seed] != UNPLACED)
            counts[labels[seed]]--;
        labels[seed] = g;
        counts[g] = 1;
        seeds[seed_count++] = bundle_of[seed];
    }
    free(counts);
    free(seeds);
}

static void allow_sizes(const Partition *partition, size_t reach, Size *allowed)
{
    for (size_t g = 0; g < partition->instance->slots; g++) {
        const Size limits = partition->instance->sizes[g];
        const size_t size = partition->size[g];
        allowed[g] =
            (Size){MAX(limits.least, size - MIN(size, reach)), MIN(limits.most, size + reach)};
    }
}

// Lloyd's method (1982): all rows choose again, as if the groups stayed as they are. That misjudges
// changes of size, so those are kept within a reach that shrinks when a step fails.
static void descend_by_transport(Educator *educator, int64_t bar)
{
    Partition *partition = &educator->partition;
    const Instance *instance = partition->instance;
    const Size total = total_size(instance->sizes, instance->k);
    size_t reach = 1 + MIN(total.most - total.least, instance->rows / 16) / instance->k;
    Size *allowed = NEW(Size, instance->slots);
    int64_t cost = partition_cost(partition);
    while (reach > 0 && !budget_is_spent(partition->budget)) {
        allow_sizes(partition, reach, allowed);
        COPY(educator->before, partition->group, instance->rows);
        if (!transport_solve(educator->transport, partition, partition->size, allowed,
                             educator->after) ||
            !partition_assign(partition, educator->after))
            break;
        const int64_t gain = cost - partition_cost(partition);
        if (gain < 0) {
            partition_assign(partition, educator->before);
            reach /= 4;
            continue;
        }
        cost -= gain;
        if (gain <= cost / LEAST_GAIN_DIVISOR || cost - STEPS_OF_PATIENCE * gain >= bar)
            break;
    }
    free(allowed);
}

// A group is unchanged if it is one of the parent's, under whatever label.
static void mark_changes(Partition *partition, const Label *parent)
{
    const Instance *instance = partition->instance;
    size_t *counts = count_members(instance, parent), *origin = NEW(size_t, instance->slots);
    for (size_t row = 0; row < instance->rows; row++)
        origin[partition->group[row]] = parent[row];
    for (size_t g = 0; g < instance->slots; g++)
        partition->changed[g] = counts[origin[g]] != partition->size[g];
    for (size_t row = 0; row < instance->rows; row++)
        partition->changed[partition->group[row]] |= origin[partition->group[row]] != parent[row];
    free(counts);
    free(origin);
}

// In the plane, a group of s rows costs s^2.5 times a factor that is the less, the denser its rows.
static void trade_sizes(const Partition *partition, Offspring *offspring, Rng *rng)
{
    const Instance *instance = partition->instance;
    const size_t count = offspring->resized, *size = partition->size;
    size_t *chosen = new_sequence(instance->k), *slot_of = new_sequence(instance->slots);
    double *costs = NEW(double, instance->slots);
    Ranked *densest = NEW(Ranked, count), *largest = NEW(Ranked, count);
    for (size_t row = 0; row < instance->rows; row++)
        costs[partition->group[row]] +=
            links_of(partition, partition->group[row])[partition->costs->bundle_of[row]];
    rng_shuffle(rng, chosen, instance->k);
    for (size_t c = 0; c < count; c++) {
        const size_t g = chosen[c];
        const double members = (double)size[g];
        densest[c] = (Ranked){
            members > 1 ? costs[g] / (members * (members - 1) * sqrt(members)) : INFINITY, g};
        largest[c] = (Ranked){-(double)instance->sizes[g].most, g};
    }
    sort_ranked(densest, count);
    sort_ranked(largest, count);
    for (size_t c = 0; c < count; c++)
        slot_of[densest[c].index] = largest[c].index;
    for (size_t row = 0; row < instance->rows; row++)
        offspring->labels[row] = (Label)slot_of[partition->group[row]];
    COPY(offspring->intended, size, instance->slots);
    FREE_ALL(chosen, slot_of, costs, densest, largest);
}

// Makes the partition, which holds the offspring, meet the sizes.
static bool settle(Educator *educator, Offspring *offspring, int64_t bar)
{
    Partition *partition = &educator->partition;
    transport_forget(educator->transport);
    if (!meets_sizes(partition) &&
        (!transport_solve(educator->transport, partition, offspring->intended,
                          partition->instance->sizes, offspring->labels) ||
         !partition_assign(partition, offspring->labels)))
        return false;
    if (!sizes_are_free(partition->instance))
        descend_by_transport(educator, bar);
    return meets_sizes(partition);
}

bool improve_clusters(Educator *educator, Offspring *offspring, const Label *parent, int64_t bar,
                      Rng *rng)
{
    Partition *partition = &educator->partition;
    const Instance *instance = partition->instance;
    seed_empty_groups(partition, offspring->labels, rng);
    if (!load(partition, offspring->labels) || !settle(educator, offspring, bar))
        return false;
    const size_t rounds = !offspring->resized ? 0 : parent ? 1 : rng_below(rng, MOST_RESIZINGS + 1);
    for (size_t round = 0; round < rounds; round++) {
        trade_sizes(partition, offspring, rng);
        if (!partition_assign(partition, offspring->labels) || !settle(educator, offspring, bar))
            return false;
    }
    descend_by_moves(partition);

    // What chains can still gain falls with the square of the groups' size.
    const double size = (double)instance->rows / (double)instance->k;
    const double within_reach = (double)bar * (1 + 4 / (size * size));
    if (!is_coarse(partition->costs) && (double)partition_cost(partition) < within_reach) {
        if (parent)
            mark_changes(partition, parent);
        descend_by_chains(partition);
    }
    return true;
}

bool improve_by_annealing(Educator *educator, Offspring *offspring, double heat, double work,
                          Rng *rng)
{
    Partition *partition = &educator->partition;
    complete_plan(partition->instance, offspring->labels, rng, partition->budget);
    if (!load(partition, offspring->labels))
        return false;
    descend_by_chains(partition);
    anneal(partition, heat, work, rng);
    descend_by_chains(partition);
    return true;
}
