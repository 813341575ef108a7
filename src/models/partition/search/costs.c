#include "costs.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "models/partition/sizes.h"
#include "survey.h"

#include <math.h>

enum {
    MOST_STORED_BUNDLES = 5120,
    BUNDLES_PER_RUN = 256,
    MOST_SAMPLES_PER_BUNDLE = 6,
    MOST_MEASURED_ROWS = 30000
};

// A power of two keeps distances that are integers exact.
static Costs blank_costs(const Instance *instance, double ceiling, size_t bundles)
{
    const double room = (double)LINK_LIMIT / (double)largest_size(instance) - 0.5;
    const double scale = ceiling > 0 ? ldexp(1, MIN(ilogb(room / ceiling), DBL_MAX_EXP - 1)) : 1;
    return (Costs){.instance = instance,
                   .bundles = bundles,
                   .stride = padded_length(bundles, ROW_PADDING),
                   .scale = instance->maximize ? -scale : scale,
                   .ceiling = ceiling};
}

VECTORIZED static void quantize(const Costs *costs, const double *restrict distances,
                                Cost *restrict row)
{
    const double scale = costs->scale, top = fabs(scale) * costs->ceiling;
    for (size_t j = 0, count = costs->bundles; j < count; j++) {
        const double scaled = distances[j] > DBL_MAX ? top : distances[j] * scale;
        row[j] = (Cost)floor(CLAMP(scaled, -top, top) + 0.5);
    }
}

const Cost *compute_cost_row(const Costs *costs, size_t bundle, RowBuffer *buffer)
{
    const Distances *distances = costs->instance->distances;
    mean_distances_from(distances, bundle, distances, buffer->distances);
    squeeze_distances(costs->instance, buffer->distances, costs->bundles);
    quantize(costs, buffer->distances, buffer->costs);
    buffer->costs[bundle] = 0;
    return buffer->costs;
}

typedef struct {
    const Costs *costs;
    const Budget *budget;
    // For coarse costs: every so many rows of each bundle, and which bundle each of those is in.
    Distances sorted;
    size_t *firsts, *bundle_of;
} Storing;

static void store_rows(void *context, size_t begin, size_t end)
{
    const Storing *job = context;
    const Costs *costs = job->costs;
    double *distances = NEW(double, costs->bundles);
    for (size_t bundle = begin; bundle < end && !budget_is_spent(job->budget); bundle++)
        compute_cost_row(costs, bundle,
                         &(RowBuffer){distances, costs->matrix + bundle * costs->stride});
    free(distances);
}

Costs exact_costs(const Instance *instance, double ceiling, const Budget *budget)
{
    Costs costs = blank_costs(instance, ceiling, instance->rows);
    costs.first_row = new_sequence(costs.bundles + 1);
    costs.bundle_of = new_sequence(costs.bundles);
    if (costs.bundles <= MOST_STORED_BUNDLES) {
        costs.matrix = NEW_ALIGNED(Cost, costs.bundles * costs.stride);
        parallel_for(costs.bundles, BUNDLES_PER_RUN, budget->threads, store_rows,
                     &(Storing){.costs = &costs, .budget = budget});
    }
    return costs;
}

// A bundle's row is measured from a few of its members.
static void store_mean_rows(void *context, size_t begin, size_t end)
{
    const Storing *job = context;
    const Costs *costs = job->costs;
    const size_t *first = job->firsts;
    double *distances = NEW(double, job->sorted.count), *means = NEW(double, costs->bundles);
    for (size_t bundle = begin; bundle < end && !budget_is_spent(job->budget); bundle++) {
        const size_t weight = first[bundle + 1] - first[bundle];
        const size_t samples = MIN(weight, MOST_SAMPLES_PER_BUNDLE);
        CLEAR(means, costs->bundles);
        for (size_t s = 0; s < samples; s++) {
            const size_t member = first[bundle] + (2 * s + 1) * weight / (2 * samples);
            mean_distances_from(&job->sorted, member, &job->sorted, distances);
            squeeze_distances(costs->instance, distances, job->sorted.count);
            distances[member] = 0;
            for (size_t row = 0; row < job->sorted.count; row++)
                means[job->bundle_of[row]] += MIN(distances[row], costs->ceiling);
        }
        for (size_t other = 0; other < costs->bundles; other++)
            means[other] /= (double)(samples * (first[other + 1] - first[other]));
        quantize(costs, means, costs->matrix + bundle * costs->stride);
    }
    free(distances);
    free(means);
}

// Of the two estimates for a pair, the one that sampled the lighter bundle is the better.
static void symmetrize(Costs *costs)
{
    const size_t *first = costs->first_row;
    for (size_t a = 0; a < costs->bundles; a++)
        for (size_t b = 0; b < a; b++) {
            Cost *there = &costs->matrix[a * costs->stride + b];
            Cost *back = &costs->matrix[b * costs->stride + a];
            const bool a_is_lighter = first[a + 1] - first[a] <= first[b + 1] - first[b];
            *there = *back = a_is_lighter ? *there : *back;
        }
}

Costs coarse_costs(const Instance *instance, double ceiling, const Buckets *bundles,
                   const Budget *budget)
{
    Costs costs = blank_costs(instance, ceiling, bundles->count);
    costs.first_row = CLONE(bundles->starts, bundles->count + 1);
    costs.bundle_of = NEW(size_t, instance->rows);
    for (size_t bundle = 0; bundle < bundles->count; bundle++)
        for (size_t row = bundles->starts[bundle]; row < bundles->starts[bundle + 1]; row++)
            costs.bundle_of[row] = bundle;
    costs.matrix = NEW_ALIGNED(Cost, costs.bundles * costs.stride);
    const size_t step = 1 + instance->rows / MOST_MEASURED_ROWS;
    Storing job = {&costs, budget, .firsts = NEW(size_t, bundles->count + 1),
                   .bundle_of = NEW(size_t, instance->rows)};
    size_t *rows = NEW(size_t, instance->rows), count = 0;
    for (size_t bundle = 0; bundle < bundles->count; job.firsts[++bundle] = count)
        for (size_t size = bucket_size(bundles, bundle), taken = (size + step - 1) / step, t = 0;
             t < taken; t++) {
            job.bundle_of[count] = bundle;
            rows[count++] = bucket_members(bundles, bundle)[(2 * t + 1) * size / (2 * taken)];
        }
    job.sorted = distances_subset(instance->distances, rows, count);
    parallel_for(costs.bundles, BUNDLES_PER_RUN / 8, budget->threads, store_mean_rows, &job);
    distances_free(&job.sorted);
    FREE_ALL(rows, job.firsts, job.bundle_of);
    symmetrize(&costs);
    return costs;
}

void costs_free(Costs *costs)
{
    FREE_ALL(costs->first_row, costs->bundle_of, costs->matrix);
}

RowBuffer row_buffer(const Costs *costs)
{
    if (costs->matrix)
        return (RowBuffer){0};
    return (RowBuffer){NEW(double, costs->bundles), NEW_ALIGNED(Cost, costs->stride)};
}

void row_buffer_free(RowBuffer *buffer)
{
    free(buffer->distances);
    free(buffer->costs);
}
