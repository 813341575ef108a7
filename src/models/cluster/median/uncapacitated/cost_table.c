#include "cost_table.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "base/sort.h"
#include "geo/halving.h"
#include "models/cluster/median/scale.h"

#include <float.h>
#include <math.h>

enum { COSTS_PER_JOB = 1 << 16, FLAGS = 32 };

static const double MOST_COSTS = 4e7, LARGEST_RATE = 1e6;
// This leaves about half the time to use them.
static const double COSTS_PER_SECOND = 1e8;

bool suits_cost_table(const Instance *instance, const Budget *budget)
{
    const double costs = (double)(instance->rows + BLOCK) * (double)center_count(instance);
    return is_uncapacitated(instance) &&
           costs <= fmin(MOST_COSTS, COSTS_PER_SECOND * (budget->deadline - clock_seconds())) &&
           fits_in_memory(2 * costs * sizeof(float));
}

static void gather_neighbours(const Distances *places, size_t *rows, size_t count, Rng *rng)
{
    if (count <= BLOCK)
        return;
    const size_t half = (count + BLOCK - 1) / BLOCK / 2 * BLOCK;
    line_up(places, rows, count, rng);
    gather_neighbours(places, rows, half, rng);
    gather_neighbours(places, rows + half, count - half, rng);
}

static float *distance_factors_of(const CostTable *table)
{
    const Instance *instance = table->instance;
    const double heaviest = instance->weights[place_of_greatest(instance->weights, instance->rows)];
    float *distance_factors = NEW_ALIGNED(float, table->places);
    for (size_t place = 0; place < instance->rows; place++)
        distance_factors[place] =
            (float)fmin(heaviest / instance->weights[table->row_at[place]], LARGEST_RATE);
    return distance_factors;
}

static void store_costs(const CostTable *table, size_t center, const double *exact)
{
    const size_t rows = table->instance->rows;
    const double scale = table->scale * (1 - FLT_EPSILON / 2);
    float *restrict costs = table->costs + center * table->places;
    for (size_t place = 0; place < rows; place++)
        costs[place] = (float)MIN(exact[table->row_at[place]] * scale, table->ceiling);
    for (size_t place = rows; place < table->places; place++)
        costs[place] = table->ceiling;
}

static void find_floors(const CostTable *table, size_t center)
{
    const float *costs = costs_in(table, center, 0);
    float *floors = table->floors + center * table->blocks;
    size_t nearest = 0;
    for (size_t block = 0; block < table->blocks; block++) {
        const size_t end = MIN((block + 1) * BLOCK, table->instance->rows);
        float floor = INFINITY;
        for (size_t place = block * BLOCK; place < end; place++)
            floor = MIN(floor, costs[place] * table->distance_factors[place]);
        floors[block] = floor;
        nearest = floor < floors[nearest] ? block : nearest;
    }
    size_t home = nearest * BLOCK;
    while (costs[home] * table->distance_factors[home] > floors[nearest])
        home++;
    table->homes[center] = home;
}

typedef struct {
    const CostTable *table;
    const Budget *budget;
} Filling;

static void fill_centers(void *context, size_t begin, size_t end)
{
    const Filling *filling = context;
    const CostTable *table = filling->table;
    if (budget_is_spent(filling->budget))
        return;
    double *exact = NEW(double, table->instance->rows);
    for (size_t center = begin; center < end; center++) {
        costs_at_center(table->instance, center, exact);
        store_costs(table, center, exact);
        find_floors(table, center);
    }
    free(exact);
}

CostTable new_cost_table(const Instance *instance, const Plan *plan, Rng *rng, const Budget *budget)
{
    const size_t centers = center_count(instance), blocks = (instance->rows + BLOCK - 1) / BLOCK;
    const double scale = scale_for(instance, plan);
    CostTable table = {.instance = instance,
                       .centers = centers,
                       .blocks = blocks,
                       .places = blocks * BLOCK,
                       .row_at = new_sequence(instance->rows),
                       .scale = scale,
                       .ceiling = (float)(2 * scale * plan->objective),
                       .costs = allocate_dense(centers * blocks * BLOCK, sizeof(float)),
                       .floors = NEW(float, centers *blocks),
                       .homes = NEW(size_t, centers)};
    gather_neighbours(&instance->places, table.row_at, instance->rows, rng);
    table.distance_factors = distance_factors_of(&table);
    parallel_for(centers, 1 + COSTS_PER_JOB / (table.places + 1), budget->threads, fill_centers,
                 &(Filling){&table, budget});
    if (budget_is_spent(budget)) {
        free(table.costs);
        table.costs = NULL;
    }
    return table;
}

void cost_table_free(const CostTable *table)
{
    FREE_ALL(table->row_at, table->costs, table->distance_factors, table->floors, table->homes);
}

float reach_of(const CostTable *table, size_t block, const float *amounts)
{
    float reach = 0;
    for (size_t i = 0; i < BLOCK; i++)
        reach = MAX(reach, amounts[i] * table->distance_factors[block * BLOCK + i]);
    return reach;
}

VECTORIZED size_t blocks_in_reach(const CostTable *table, size_t center, const float *reaches,
                                  uint32_t *blocks)
{
    const float *floors = table->floors + center * table->blocks;
    size_t count = 0;
    for (size_t first = 0; first < table->blocks; first += FLAGS) {
        const uint32_t width = (uint32_t)MIN(table->blocks - first, FLAGS);
        uint32_t flags = 0;
        for (uint32_t b = 0; b < width; b++)
            flags |= (uint32_t)(floors[first + b] <= reaches[first + b]) << b;
        for (; flags; flags &= flags - 1)
            blocks[count++] = (uint32_t)first + (uint32_t)__builtin_ctz(flags);
    }
    return count;
}
