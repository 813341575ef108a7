#include "evaluate.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/pipeline.h"
#include "base/sort.h"

#include <math.h>

enum { PAIRS_PER_JOB = 1 << 20 };

static void judge_size(Size allowed, size_t group, size_t size, Violations *violations)
{
    if (size < allowed.least)
        group_breaks(violations, group, "size", "it has %zu row%s, but needs at least %zu", size,
                     plural(size), allowed.least);
    if (size > allowed.most)
        group_breaks(violations, group, "size", "it has %zu rows, but may have at most %zu", size,
                     allowed.most);
}

Violations judge_sizes(const Instance *instance, const Label *labels, size_t groups)
{
    Violations violations = {0};
    size_t *counts = NEW(size_t, groups), used = 0;
    for (size_t row = 0; row < instance->rows; row++)
        if (labels[row] < groups)
            counts[labels[row]]++;
        else if (instance->slots == instance->k)
            row_breaks(&violations, row, "group", "it has no group");
    bool are_alike = true;
    for (size_t g = 1; g < instance->k; g++)
        are_alike = are_alike && instance->sizes[g].least == instance->sizes->least &&
                    instance->sizes[g].most == instance->sizes->most;
    for (size_t g = 0; g < groups; g++) {
        used += counts[g] > 0;
        if (counts[g] > 0 && (g < instance->k || are_alike))
            judge_size(instance->sizes[are_alike ? 0 : g], g, counts[g], &violations);
    }
    if (used != instance->k)
        plan_breaks(&violations, "k", "the plan has %zu group%s, not %zu", used, plural(used),
                    instance->k);
    free(counts);
    return violations;
}

typedef struct {
    const Distances *distances;
    const size_t *group_of;
    Buckets groups;
    double *sums, *farthest; // for each row
} Pairing;

// A run of the members of all groups, so that one large group is shared among threads too.
static void add_up_pairs(void *context, size_t begin, size_t end)
{
    const Pairing *pairing = context;
    const Buckets *groups = &pairing->groups;
    for (size_t g = pairing->group_of[groups->members[begin]];
         g < groups->count && groups->starts[g] < end; g++) {
        const size_t count = bucket_size(groups, g), first = groups->starts[g];
        Distances group = distances_subset(pairing->distances, bucket_members(groups, g), count);
        double *values = NEW(double, count);
        for (size_t place = MAX(begin, first); place < MIN(end, first + count); place++) {
            distances_from(&group, place - first, &group, values);
            // The last distance takes the place of that from the row to itself.
            values[place - first] = values[count - 1];
            double sum = 0, farthest = count > 1 ? *values : 0;
            for (const double *value = values; value < values + count - 1; value++) {
                sum += *value;
                farthest = MAX(farthest, *value);
            }
            pairing->sums[groups->members[place]] = sum;
            pairing->farthest[groups->members[place]] = farthest;
        }
        free(values);
        distances_free(&group);
    }
}

PartitionEvaluation evaluate_partition(const Instance *instance, const Label *labels, size_t groups,
                                       size_t threads)
{
    const size_t rows = instance->rows;
    PartitionEvaluation evaluation = {.row_costs = NEW(double, rows),
                                      .group_costs = NEW(double, groups),
                                      .diameters = NEW(double, groups),
                                      .violations = judge_sizes(instance, labels, groups)};
    size_t *group_of = NEW(size_t, rows);
    for (size_t row = 0; row < rows; row++) {
        group_of[row] = labels[row];
        evaluation.row_costs[row] = NAN;
    }
    Pairing pairing = {instance->distances, group_of, buckets_of(group_of, rows, groups),
                       evaluation.row_costs, NEW(double, rows)};
    parallel_for(pairing.groups.starts[groups], 64 + PAIRS_PER_JOB / (1 + rows / MAX(groups, 1)),
                 threads, add_up_pairs, &pairing);
    for (size_t g = 0; g < groups; g++)
        evaluation.diameters[g] = -INFINITY;
    for (size_t row = 0; row < rows; row++) {
        const size_t g = group_of[row];
        if (g >= groups)
            continue;
        evaluation.objective += evaluation.row_costs[row];
        evaluation.group_costs[g] += evaluation.row_costs[row];
        evaluation.diameters[g] = fmax(evaluation.diameters[g], pairing.farthest[row]);
        if (isinf(pairing.farthest[row]))
            row_breaks(&evaluation.violations, row, "reach",
                       "it is infinitely far from a row of its group");
    }
    evaluation.farthest = pairing.farthest;
    buckets_free(&pairing.groups);
    free(group_of);
    return evaluation;
}

void partition_evaluation_free(PartitionEvaluation *evaluation)
{
    FREE_ALL(evaluation->row_costs, evaluation->farthest, evaluation->group_costs,
             evaluation->diameters);
    violations_free(&evaluation->violations);
}
