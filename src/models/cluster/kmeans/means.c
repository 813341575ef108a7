#include "means.h"

#include "base/memory.h"
#include "base/pipeline.h"

#include <math.h>

static const double WORK_PER_JOB = 4e4, LEAST_PARALLEL_WORK = 2e5;

Means new_means(const Instance *instance, const Budget *budget)
{
    const Points *points = &instance->places.points;
    const size_t rows = instance->rows, dimensions = points->dimensions, k = instance->k,
                 width = (k + LANES - 1) / LANES * LANES;
    Means means = {.rows = rows,
                   .dimensions = dimensions,
                   .k = k,
                   .width = width,
                   .points = NEW(double, rows *dimensions),
                   .weights = instance->weights,
                   .budget = budget,
                   .means = NEW_ALIGNED(double, width *dimensions),
                   .group_of = NEW(uint32_t, rows),
                   .sums = NEW(double, k *dimensions),
                   .masses = NEW(double, k),
                   .counts = NEW(size_t, k)};
    for (size_t axis = 0; axis < dimensions; axis++) {
        const double *values = points->coordinates + axis * rows;
        double middle = 0;
        for (size_t row = 0; row < rows; row++)
            middle += values[row] / (double)rows;
        for (size_t row = 0; row < rows; row++) {
            means.points[row * dimensions + axis] = values[row] - middle;
            means.spread += means.weights[row] * (values[row] - middle) * (values[row] - middle);
        }
        for (size_t g = k; g < width; g++)
            means.means[axis * width + g] = INFINITY;
    }
    return means;
}

void means_free(const Means *means)
{
    FREE_ALL(means->points, means->means, means->group_of, means->sums, means->masses,
             means->counts);
}

VECTORIZED void distances_to_means(const Means *means, size_t row, double *restrict distances)
{
    const size_t dimensions = means->dimensions, width = means->width;
    const double *restrict point = means->points + row * dimensions, *restrict all = means->means;
    for (size_t first = 0; first < width; first += LANES) {
        double sums[LANES] = {0};
        for (size_t axis = 0; axis < dimensions; axis++) {
            AS_VECTORS
            for (size_t lane = 0; lane < LANES; lane++) {
                const double gap = point[axis] - all[axis * width + first + lane];
                sums[lane] += gap * gap;
            }
        }
        memcpy(distances + first, sums, sizeof sums);
    }
}

double distance_to_mean(const Means *means, size_t row, size_t group)
{
    double sum = 0;
    for (size_t axis = 0; axis < means->dimensions; axis++) {
        const double gap = means->points[row * means->dimensions + axis] -
                           means->means[axis * means->width + group];
        sum += gap * gap;
    }
    return sum;
}

void for_all_rows(const Means *means, double row_work,
                  void (*work)(void *context, size_t begin, size_t end), void *context)
{
    parallel_for(means->rows, (size_t)(WORK_PER_JOB / row_work) + 1,
                 row_work * (double)means->rows < LEAST_PARALLEL_WORK ? 1 : means->budget->threads,
                 work, context);
}

void put_mean_at(Means *means, size_t group, size_t row)
{
    for (size_t axis = 0; axis < means->dimensions; axis++)
        means->means[axis * means->width + group] = means->points[row * means->dimensions + axis];
}

// A row with the chance of its cost, among some.
static size_t draw_by_cost(const double *costs, size_t count, Rng *rng)
{
    double total = 0;
    for (size_t s = 0; s < count; s++)
        total += costs[s];
    double left = rng_unit(rng) * total;
    size_t drawn = total > 0 ? 0 : rng_below(rng, count);
    while (total > 0 && drawn + 1 < count && left >= costs[drawn])
        left -= costs[drawn++];
    return drawn;
}

// A sample of the rows is enough for a start.
void seed_means(Means *means, Rng *rng)
{
    enum { TRIES = 3, SAMPLE_PER_GROUP = 20, LEAST_SAMPLE = 1000 };

    const size_t count = MIN(means->rows, MAX(SAMPLE_PER_GROUP * means->k, LEAST_SAMPLE));
    size_t *sample = NEW(size_t, count);
    double *costs = NEW(double, count);
    for (size_t s = 0; s < count; s++)
        sample[s] = count < means->rows ? rng_below(rng, means->rows) : s;
    for (size_t g = 0; g < means->k; g++) {
        size_t best = 0;
        double least = INFINITY;
        for (size_t t = 0; t < (budget_is_spent(means->budget) ? 1 : TRIES); t++) {
            const size_t row = sample[draw_by_cost(costs, count, rng)];
            double total = 0;
            put_mean_at(means, g, row);
            for (size_t s = 0; s < count && g > 0; s++)
                total += fmin(costs[s],
                              means->weights[sample[s]] * distance_to_mean(means, sample[s], g));
            best = total < least ? row : best;
            least = fmin(least, total);
        }
        put_mean_at(means, g, best);
        for (size_t s = 0; s < count; s++)
            costs[s] = fmin(g ? costs[s] : INFINITY,
                            means->weights[sample[s]] * distance_to_mean(means, sample[s], g));
    }
    means->work += (double)((TRIES + 1) * count * means->k * (means->dimensions + 4));
    FREE_ALL(sample, costs);
}

static void add_row(Means *means, size_t row, size_t group, double sign)
{
    const double weight = sign * means->weights[row];
    for (size_t axis = 0; axis < means->dimensions; axis++)
        means->sums[group * means->dimensions + axis] +=
            weight * means->points[row * means->dimensions + axis];
    means->masses[group] += weight;
    means->counts[group] += (size_t)(weight > 0) - (weight < 0);
}

void sum_groups(Means *means)
{
    CLEAR(means->sums, means->k * means->dimensions);
    CLEAR(means->masses, means->k);
    CLEAR(means->counts, means->k);
    for (size_t row = 0; row < means->rows; row++)
        if (means->group_of[row] < means->k)
            add_row(means, row, means->group_of[row], 1);
    means->work += (double)means->rows * (4 + 0.5 * (double)means->dimensions);
}

void shift_row(Means *means, size_t row, size_t group)
{
    add_row(means, row, means->group_of[row], -1);
    add_row(means, row, group, 1);
    means->group_of[row] = (uint32_t)group;
    means->work += 20 + (double)means->dimensions;
}

static bool has_weight(const Means *means, size_t group)
{
    return means->counts[group] > 0 && means->masses[group] > 0;
}

double recenter_mean(Means *means, size_t group)
{
    double squares = 0;
    for (size_t axis = 0; axis < means->dimensions && has_weight(means, group); axis++) {
        double *mean = &means->means[axis * means->width + group];
        const double middle = means->sums[group * means->dimensions + axis] / means->masses[group];
        squares += (middle - *mean) * (middle - *mean);
        *mean = middle;
    }
    means->work += 15 + 3 * (double)means->dimensions;
    return sqrt(squares);
}

double rough_cost(const Means *means)
{
    double cost = means->spread;
    for (size_t g = 0; g < means->k; g++)
        for (size_t axis = 0; axis < means->dimensions && has_weight(means, g); axis++)
            cost -= means->sums[g * means->dimensions + axis] / means->masses[g] *
                    means->sums[g * means->dimensions + axis];
    return cost;
}

double exact_cost(Means *means)
{
    double cost = 0;
    for (size_t row = 0; row < means->rows; row++)
        cost += means->weights[row] * distance_to_mean(means, row, means->group_of[row]);
    means->work += (double)(means->rows * (3 + means->dimensions));
    return cost;
}
