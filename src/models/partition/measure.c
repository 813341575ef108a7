#include "measure.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "base/rng.h"

#include <math.h>

enum { PAIRS_PER_RUN = 1 << 20 };

static const double MOST_PAIRS = 3e8, SAMPLED_PAIRS = 2e7;

Buckets members_of(const Label *labels, size_t rows, size_t groups)
{
    size_t *wide = NEW(size_t, rows);
    for (size_t row = 0; row < rows; row++)
        wide[row] = labels[row];
    const Buckets members = buckets_of(wide, rows, groups);
    free(wide);
    return members;
}

typedef struct {
    const Distances *distances;
    const Label *labels;
    Buckets members;
    double *sums, *farthest; // for each row
} Measuring;

// Takes a run of the members of all groups, so that one large group is shared among threads too.
static void measure_members(void *context, size_t begin, size_t end)
{
    const Measuring *job = context;
    while (begin < end) {
        const Label group = job->labels[job->members.members[begin]];
        const size_t *rows = bucket_members(&job->members, group);
        const size_t count = bucket_size(&job->members, group), first = job->members.starts[group];
        Distances within = distances_subset(job->distances, rows, count);
        double *values = NEW(double, count);
        for (; begin < MIN(end, first + count); begin++) {
            const size_t member = begin - first;
            double sum = 0, farthest = count > 1 ? -INFINITY : 0;
            distances_from(&within, member, &within, values);
            values[member] = values[count - 1];
            for (size_t other = 0; other + 1 < count; other++) {
                sum += values[other];
                farthest = MAX(farthest, values[other]);
            }
            job->sums[rows[member]] = sum;
            job->farthest[rows[member]] = farthest;
        }
        free(values);
        distances_free(&within);
    }
}

Report assess_plan(const Distances *distances, const Label *labels, size_t groups, size_t threads)
{
    const size_t rows = distances->count;
    Report report = {.group_costs = NEW(double, groups)};
    Measuring job = {distances, labels, members_of(labels, rows, groups), NEW(double, rows),
                     NEW(double, rows)};
    parallel_for(job.members.starts[groups], 64 + PAIRS_PER_RUN / (1 + rows / MAX(groups, 1)),
                 threads, measure_members, &job);
    for (size_t row = 0; row < rows; row++)
        if (labels[row] < groups) {
            report.objective += job.sums[row];
            report.group_costs[labels[row]] += job.sums[row];
            report.farthest = MAX(report.farthest, job.farthest[row]);
        }
    buckets_free(&job.members);
    FREE_ALL(job.sums, job.farthest);
    return report;
}

void report_free(Report *report)
{
    free(report->group_costs);
}

bool has_huge_groups(const Instance *instance)
{
    const double rows = (double)instance->rows;
    return rows * rows / (double)instance->k > MOST_PAIRS && !instance->distances->matrix.values &&
           instance->slots == instance->k;
}

// From a sample of the rows that is the same for every plan, so that their errors are alike.
static double estimate_objective(const Instance *instance, const Label *labels, size_t threads)
{
    const size_t k = instance->k,
                 step = (size_t)ceil(sqrt((double)instance->rows * (double)instance->rows /
                                          (double)k / SAMPLED_PAIRS));
    Label *sampled = NEW(Label, instance->rows);
    double *sizes = NEW(double, k), *counts = NEW(double, k), objective = 0;
    for (size_t row = 0; row < instance->rows; row++) {
        sampled[row] = scramble(row) % step == 0 ? labels[row] : UNPLACED;
        sizes[labels[row]]++;
        counts[labels[row]] += sampled[row] != UNPLACED;
    }
    Report report = assess_plan(instance->distances, sampled, k, threads);
    for (size_t g = 0; g < k; g++)
        if (counts[g] > 1)
            objective +=
                report.group_costs[g] * (sizes[g] * (sizes[g] - 1)) / (counts[g] * (counts[g] - 1));
    report_free(&report);
    FREE_ALL(sampled, sizes, counts);
    // Only the truth may end a search.
    return fmax(objective, DBL_MIN);
}

double objective_of(const Instance *instance, const Label *labels, size_t threads)
{
    if (instance->is_estimated)
        return estimate_objective(instance, labels, threads);
    Report report = assess_plan(instance->distances, labels, instance->k, threads);
    report_free(&report);
    return report.objective;
}
