#include "costs.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "models/partition/sizes.h"

#include <math.h>

enum { MOST_STORED_SITES = 5120, SITES_PER_RUN = 256, MOST_SAMPLES_PER_SITE = 6 };

// A power of two keeps distances that are integers exact.
static Costs blank_costs(const Problem *problem, double ceiling, size_t sites)
{
    const double room = (double)LINK_LIMIT / (double)largest_size(problem) - 0.5;
    const double scale = ceiling > 0 ? ldexp(1, MIN(ilogb(room / ceiling), DBL_MAX_EXP - 1)) : 1;
    return (Costs){.problem = problem,
                   .sites = sites,
                   .stride = padded_length(sites, ROW_PADDING),
                   .scale = problem->maximize ? -scale : scale,
                   .ceiling = ceiling};
}

VECTORIZED static void quantize(const Costs *costs, const double *restrict distances,
                                Cost *restrict row)
{
    const double scale = costs->scale, top = fabs(scale) * costs->ceiling;
    for (size_t j = 0, count = costs->sites; j < count; j++) {
        const double scaled = distances[j] > DBL_MAX ? top : distances[j] * scale;
        row[j] = (Cost)floor(CLAMP(scaled, -top, top) + 0.5);
    }
}

const Cost *compute_cost_row(const Costs *costs, size_t site, RowBuffer *buffer)
{
    const Distances *distances = costs->problem->distances;
    mean_distances_from(distances, site, distances, buffer->distances);
    quantize(costs, buffer->distances, buffer->costs);
    buffer->costs[site] = 0;
    return buffer->costs;
}

typedef struct {
    const Costs *costs;
    const Budget *budget;
    Distances sorted; // for coarse costs
} Storing;

static void store_rows(void *context, size_t begin, size_t end)
{
    const Storing *job = context;
    const Costs *costs = job->costs;
    double *distances = NEW(double, costs->sites);
    for (size_t site = begin; site < end && !budget_is_spent(job->budget); site++)
        compute_cost_row(costs, site,
                         &(RowBuffer){distances, costs->matrix + site * costs->stride});
    free(distances);
}

Costs exact_costs(const Problem *problem, double ceiling, const Budget *budget)
{
    Costs costs = blank_costs(problem, ceiling, problem->rows);
    costs.first_row = new_sequence(costs.sites + 1);
    costs.site_of = new_sequence(costs.sites);
    if (costs.sites <= MOST_STORED_SITES) {
        costs.matrix = NEW_ALIGNED(Cost, costs.sites * costs.stride);
        parallel_for(costs.sites, SITES_PER_RUN, budget->threads, store_rows,
                     &(Storing){.costs = &costs, .budget = budget});
    }
    return costs;
}

// A site's row is measured from a few of its members.
static void store_mean_rows(void *context, size_t begin, size_t end)
{
    const Storing *job = context;
    const Costs *costs = job->costs;
    const size_t *first = costs->first_row;
    double *distances = NEW(double, job->sorted.count), *means = NEW(double, costs->sites);
    for (size_t site = begin; site < end && !budget_is_spent(job->budget); site++) {
        const size_t weight = first[site + 1] - first[site];
        const size_t samples = MIN(weight, MOST_SAMPLES_PER_SITE);
        CLEAR(means, costs->sites);
        for (size_t s = 0; s < samples; s++) {
            const size_t member = first[site] + (2 * s + 1) * weight / (2 * samples);
            mean_distances_from(&job->sorted, member, &job->sorted, distances);
            distances[member] = 0;
            for (size_t row = 0; row < job->sorted.count; row++)
                means[costs->site_of[row]] += MIN(distances[row], costs->ceiling);
        }
        for (size_t other = 0; other < costs->sites; other++)
            means[other] /= (double)(samples * (first[other + 1] - first[other]));
        quantize(costs, means, costs->matrix + site * costs->stride);
    }
    free(distances);
    free(means);
}

// Of the two estimates for a pair, the one that sampled the lighter site is the better.
static void symmetrize(Costs *costs)
{
    const size_t *first = costs->first_row;
    for (size_t a = 0; a < costs->sites; a++)
        for (size_t b = 0; b < a; b++) {
            Cost *there = &costs->matrix[a * costs->stride + b];
            Cost *back = &costs->matrix[b * costs->stride + a];
            const bool a_is_lighter = first[a + 1] - first[a] <= first[b + 1] - first[b];
            *there = *back = a_is_lighter ? *there : *back;
        }
}

Costs coarse_costs(const Problem *problem, double ceiling, const Buckets *sites,
                   const Budget *budget)
{
    Costs costs = blank_costs(problem, ceiling, sites->count);
    costs.first_row = CLONE(sites->starts, sites->count + 1);
    costs.site_of = NEW(size_t, problem->rows);
    for (size_t site = 0; site < sites->count; site++)
        for (size_t row = sites->starts[site]; row < sites->starts[site + 1]; row++)
            costs.site_of[row] = site;
    costs.matrix = NEW_ALIGNED(Cost, costs.sites * costs.stride);
    Storing job = {&costs, budget,
                   distances_subset(problem->distances, sites->members, problem->rows)};
    parallel_for(costs.sites, SITES_PER_RUN / 8, budget->threads, store_mean_rows, &job);
    distances_free(&job.sorted);
    symmetrize(&costs);
    return costs;
}

void costs_free(Costs *costs)
{
    FREE_ALL(costs->first_row, costs->site_of, costs->matrix);
}

RowBuffer row_buffer(const Costs *costs)
{
    if (costs->matrix)
        return (RowBuffer){0};
    return (RowBuffer){NEW(double, costs->sites), NEW_ALIGNED(Cost, costs->stride)};
}

void row_buffer_free(RowBuffer *buffer)
{
    free(buffer->distances);
    free(buffer->costs);
}
