#include "evaluate.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/pipeline.h"
#include "base/sort.h"

#include <math.h>

enum { PAIRS_PER_JOB = 1 << 20 };
// A large group is cut into runs that fit the cache, which so many jobs share.
enum { LARGE_GROUP = 4096, RUN = 512, STRIPES = 8, LANES = 8 };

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

typedef struct {
    Distances *runs;
    size_t run_count;
    double *sums, *farthest; // for each stripe and member
} LargeGroup;

// Adds the distances to both their ends.
VECTORIZED static void add_both_ways(const double *restrict values, double *restrict sums,
                                     double *restrict farthest, double *own_sum,
                                     double *own_farthest)
{
    double lane_sums[LANES] = {0}, lane_farthest[LANES] = {0};
    for (size_t first = 0; first < RUN; first += LANES) {
        AS_VECTORS
        for (size_t i = 0; i < LANES; i++) {
            const double value = values[first + i];
            sums[first + i] += value;
            farthest[first + i] = MAX(farthest[first + i], value);
            lane_sums[i] += value;
            lane_farthest[i] = MAX(lane_farthest[i], value);
        }
    }
    for (size_t i = 0; i < LANES; i++) {
        *own_sum += lane_sums[i];
        *own_farthest = MAX(*own_farthest, lane_farthest[i]);
    }
}

static void add_up_stripe(void *context, size_t stripe, size_t end)
{
    (void)end;
    const LargeGroup *group = context;
    double *sums = group->sums + stripe * group->run_count * RUN,
           *farthest = group->farthest + stripe * group->run_count * RUN;
    for (size_t a = stripe; a < group->run_count; a += STRIPES)
        for (size_t b = a; b < group->run_count; b++) {
            double values[RUN] = {0};
            for (size_t m = 0; m < group->runs[a].count; m++) {
                double sum = 0, far = 0;
                distances_from(&group->runs[a], m, &group->runs[b], values);
                if (a == b)
                    CLEAR(values, m + 1);
                add_both_ways(values, sums + b * RUN, farthest + b * RUN, &sum, &far);
                sums[a * RUN + m] += sum;
                farthest[a * RUN + m] = MAX(farthest[a * RUN + m], far);
            }
        }
}

static bool is_large(const Pairing *pairing, size_t group)
{
    return bucket_size(&pairing->groups, group) >= LARGE_GROUP &&
           !pairing->distances->matrix.values;
}

// Points are as far apart both ways, so each pair is measured once.
static void add_up_large_group(const Pairing *pairing, size_t g, size_t threads)
{
    const size_t *members = bucket_members(&pairing->groups, g),
                 count = bucket_size(&pairing->groups, g), runs = (count + RUN - 1) / RUN;
    LargeGroup group = {NEW(Distances, runs), runs, NEW(double, STRIPES *runs *RUN),
                        NEW(double, STRIPES *runs *RUN)};
    for (size_t r = 0; r < runs; r++)
        group.runs[r] =
            distances_subset(pairing->distances, members + r * RUN, MIN(count - r * RUN, RUN));
    parallel_for(STRIPES, 1, threads, add_up_stripe, &group);
    for (size_t m = 0; m < count; m++) {
        pairing->sums[members[m]] = 0;
        for (size_t cell = m; cell < STRIPES * runs * RUN; cell += runs * RUN) {
            pairing->sums[members[m]] += group.sums[cell];
            pairing->farthest[members[m]] =
                MAX(pairing->farthest[members[m]], group.farthest[cell]);
        }
    }
    for (size_t r = 0; r < runs; r++)
        distances_free(&group.runs[r]);
    FREE_ALL(group.runs, group.sums, group.farthest);
}

// A run of the members of all groups, so that one large group is shared among threads too.
static void add_up_pairs(void *context, size_t begin, size_t end)
{
    const Pairing *pairing = context;
    const Buckets *groups = &pairing->groups;
    for (size_t g = pairing->group_of[groups->members[begin]];
         g < groups->count && groups->starts[g] < end; g++) {
        if (is_large(pairing, g))
            continue;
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
    for (size_t g = 0; g < groups; g++) {
        if (is_large(&pairing, g))
            add_up_large_group(&pairing, g, threads);
        evaluation.diameters[g] = -INFINITY;
    }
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
