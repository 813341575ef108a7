#include "aggregation.h"

#include "base/memory.h"
#include "geo/bundles.h"
#include "objective.h"
#include "value.h"

#include <math.h>

enum { AGENT_SAMPLE = 8, BUNDLES_PER_LOAD = 6, MANY_ROWS = 50000, SAMPLE_PER_ROOT = 12 };

// Merging must leave no more than this share of the rows.
static const double MERGED_SHARE = 0.95;

// Takes over the bundles and the agents.
static Aggregation aggregate_rows(const Instance *instance, Buckets bundles, size_t *agents)
{
    size_t *all = new_sequence(MAX(instance->k, instance->sites.count));
    const size_t k = instance->sites.count || !groups_are_alike(instance)
                         ? instance->k
                         : MIN(instance->k, bundles.count);
    Instance small =
        instance_part(instance, &(Part){agents, all, all, bundles.count, k, instance->sites.count});
    for (size_t b = 0; b < bundles.count; b++) {
        small.weights[b] = 0;
        small.demands[b] = 0;
        for (const size_t *row = bucket_members(&bundles, b); row < bucket_members(&bundles, b + 1);
             row++) {
            small.weights[b] =
                aggregate(instance->objective, small.weights[b], instance->weights[*row]);
            small.demands[b] += instance->demands[*row];
        }
    }
    state_whole_loads(&small);
    small.rules = NULL;
    free(all);
    return (Aggregation){small, bundles, agents};
}

// Among very many rows, a sample has equal ones if many are, as people in a room share birthdays.
static bool may_have_equal_rows(const Distances *places)
{
    if (places->count <= MANY_ROWS)
        return true;
    const size_t step = (size_t)(sqrt((double)places->count) / SAMPLE_PER_ROOT);
    size_t *rows = NEW(size_t, places->count), count = 0;
    for (size_t row = 0; row < places->count; row++)
        if (scramble(row) % step == 0)
            rows[count++] = row;
    Distances sample = distances_subset(places, rows, count);
    Buckets equal = equal_points(&sample.points);
    const bool has_equal = equal.count < count;
    buckets_free(&equal);
    distances_free(&sample);
    free(rows);
    return has_equal;
}

// A mean moves with each of its rows, and so two equal ones may do best in different groups.
Aggregation merge_equal_rows(const Instance *instance)
{
    const Distances *places = &instance->places;
    if (!places->points.coordinates || places->pair_weight ||
        instance->objective->center == MEAN_CENTER || !is_uncapacitated(instance) ||
        !may_have_equal_rows(places))
        return (Aggregation){0};
    Buckets bundles = equal_points(&places->points);
    if ((double)bundles.count > MERGED_SHARE * (double)instance->rows) {
        buckets_free(&bundles);
        return (Aggregation){0};
    }
    size_t *agents = NEW(size_t, bundles.count);
    for (size_t b = 0; b < bundles.count; b++)
        agents[b] = *bucket_members(&bundles, b);
    return aggregate_rows(instance, bundles, agents);
}

// Bundles must be light enough to be packed.
static void cut_heavy_bundles(const Instance *instance, Buckets *bundles)
{
    int64_t most = INT64_MAX;
    for (size_t g = 0; g < instance->k && !is_uncapacitated(instance); g++)
        most = MIN(most, instance->capacities[g] / BUNDLES_PER_LOAD);
    size_t *starts = NEW(size_t, instance->rows + 1), count = 0;
    for (size_t b = 0; b < bundles->count; b++) {
        int64_t load = 0;
        for (size_t m = bundles->starts[b]; m < bundles->starts[b + 1]; m++) {
            const int64_t demand = instance->demands[bundles->members[m]];
            const bool begins = m == bundles->starts[b] || load + demand > most;
            starts[count] = m;
            count += begins;
            load = begins ? demand : load + demand;
        }
    }
    starts[count] = instance->rows;
    free(bundles->starts);
    *bundles = (Buckets){count, bundles->members, starts};
}

Aggregation bundle_close_rows(const Instance *instance, size_t count, Rng *rng)
{
    Buckets bundles = split_into_bundles(&instance->places, count, rng);
    cut_heavy_bundles(instance, &bundles);
    Instance plain = *instance;
    plain.sites = (Sites){0};
    size_t *agents = NEW(size_t, bundles.count);
    for (size_t b = 0; b < bundles.count; b++)
        agents[b] = central_row(&plain, bucket_members(&bundles, b), bucket_size(&bundles, b),
                                AGENT_SAMPLE);
    return aggregate_rows(instance, bundles, agents);
}

Plan disaggregate(const Instance *instance, const Aggregation *aggregation, const Plan *plan)
{
    if (!plan->group_of)
        return (Plan){0};
    const Buckets *bundles = &aggregation->bundles;
    Plan whole = new_plan(instance);
    for (size_t b = 0; b < bundles->count; b++)
        for (const size_t *row = bucket_members(bundles, b); row < bucket_members(bundles, b + 1);
             row++)
            whole.group_of[*row] = plan->group_of[b];
    for (size_t g = 0; g < aggregation->instance.k; g++)
        whole.centers[g] = instance->sites.count || plan->centers[g] == NONE
                               ? plan->centers[g]
                               : aggregation->agents[plan->centers[g]];
    value_plan(instance, &whole, NULL);
    return whole;
}

void aggregation_free(Aggregation *aggregation)
{
    instance_free(&aggregation->instance);
    buckets_free(&aggregation->bundles);
    free(aggregation->agents);
}
