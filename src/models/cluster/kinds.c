#include "kinds.h"

#include "base/memory.h"

#include <math.h>

// Numbers the kinds. Returns how many there are.
static size_t sort_groups(const Instance *instance, size_t *kind_of)
{
    Ranked *by_fee = NEW(Ranked, instance->k), *order = NEW(Ranked, instance->k);
    size_t distinct = 0;
    for (size_t g = 0; g < instance->k; g++)
        by_fee[g] = (Ranked){group_fee(instance, g), g};
    sort_ranked(by_fee, instance->k);
    for (size_t g = 0; g < instance->k; g++)
        order[g] = (Ranked){-(double)instance->capacities[by_fee[g].index], g};
    sort_ranked(order, instance->k);
    for (size_t g = 0; g < instance->k; g++) {
        distinct += g == 0 || order[g].key != order[g - 1].key ||
                    by_fee[order[g].index].key != by_fee[order[g - 1].index].key;
        kind_of[by_fee[order[g].index].index] = distinct - 1;
    }
    free(by_fee);
    free(order);
    return distinct;
}

Kinds kinds_of(const Instance *instance, size_t most)
{
    size_t *kind_of = NEW(size_t, instance->k);
    const size_t distinct = sort_groups(instance, kind_of);
    Kinds kinds = {.count = MIN(distinct, most),
                   .capacities = NEW(int64_t, distinct),
                   .fees = NEW(double, distinct),
                   .is_relaxed = distinct > most};
    for (size_t kind = 0; kind < kinds.count; kind++)
        kinds.fees[kind] = INFINITY;
    for (size_t g = 0; g < instance->k; g++) {
        const size_t kind = kind_of[g] * kinds.count / MAX(distinct, 1);
        kind_of[g] = kind;
        kinds.capacities[kind] = MAX(kinds.capacities[kind], instance->capacities[g]);
        kinds.fees[kind] = fmin(kinds.fees[kind], instance->fee + group_fee(instance, g));
    }
    kinds.groups = buckets_of(kind_of, instance->k, kinds.count);
    free(kind_of);
    return kinds;
}

void kinds_free(Kinds *kinds)
{
    free(kinds->capacities);
    free(kinds->fees);
    buckets_free(&kinds->groups);
}

size_t most_of_kind(const Kinds *kinds, size_t kind, double objective)
{
    const double affordable =
        kinds->fees[kind] > 0 ? objective * (1 + 1e-9) / kinds->fees[kind] : INFINITY;
    return (size_t)fmin((double)bucket_size(&kinds->groups, kind), affordable);
}
