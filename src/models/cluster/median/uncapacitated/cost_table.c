#include "cost_table.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "geo/halving.h"
#include "geo/kdtree.h"
#include "methods/lanes.h"
#include "models/cluster/median/scale.h"
#include "models/cluster/objective.h"
#include "models/cluster/value.h"

#include <float.h>
#include <math.h>

enum { COLUMNS_PER_JOB = 32, SAMPLED_COLUMNS = 48, FEW_TILES = 2 };
enum { SAMPLE_PER_GROUP = 50, LEAST_SAMPLE = 400 };

static const double MOST_STORED_COSTS = 6e7, LARGEST_RATE = 1e6;
// A horizon lies at so many times its group's radius, or so many times the worth of a centre beyond
// that radius. Where duals come near it, it moves out to so many times theirs.
static const double RADII = 1.8, WORTHS = 1.5, NEAR_HORIZON = 0.99, WIDENING = 1.6;

static void gather_neighbours(const Distances *places, size_t *rows, size_t count, Rng *rng)
{
    if (count <= BLOCK)
        return;
    const size_t unit = count > TILE ? TILE : BLOCK, half = (count + unit - 1) / unit / 2 * unit;
    line_up(places, rows, count, rng);
    gather_neighbours(places, rows, half, rng);
    gather_neighbours(places, rows + half, count - half, rng);
}

static double heaviest_weight(const Instance *instance)
{
    return instance->weights[place_of_greatest(instance->weights, instance->rows)];
}

static float *distance_factors_of(const CostTable *table)
{
    const Instance *instance = table->instance;
    const double heaviest = heaviest_weight(instance);
    float *distance_factors = NEW_ALIGNED(float, table->places);
    for (size_t place = 0; place < instance->rows; place++)
        distance_factors[place] =
            (float)fmin(heaviest / instance->weights[table->row_at[place]], LARGEST_RATE);
    return distance_factors;
}

static size_t rows_in_tile(const CostTable *table, size_t tile)
{
    return MIN(table->instance->rows - tile * TILE, TILE);
}

static void find_boxes(CostTable *table)
{
    const Instance *instance = table->instance;
    const size_t dimensions = instance->places.points.dimensions;
    table->tile_places = NEW(Distances, table->tiles);
    table->lows = NEW(double, dimensions * table->tiles);
    table->highs = NEW(double, dimensions * table->tiles);
    table->cost_factors = NEW(double, table->places);
    for (size_t tile = 0; tile < table->tiles; tile++) {
        const size_t count = rows_in_tile(table, tile);
        table->tile_places[tile] =
            distances_subset(&instance->places, table->row_at + tile * TILE, count);
        for (size_t axis = 0, cell = tile; axis < dimensions; axis++, cell += table->tiles) {
            const double *values = table->tile_places[tile].points.coordinates + axis * count;
            table->lows[cell] = table->highs[cell] = *values;
            for (size_t i = 1; i < count; i++) {
                table->lows[cell] = MIN(table->lows[cell], values[i]);
                table->highs[cell] = MAX(table->highs[cell], values[i]);
            }
        }
    }
    for (size_t place = 0; place < instance->rows; place++)
        table->cost_factors[place] = instance->weights[table->row_at[place]];
}

// The factors are floats, and so the horizons of rows keep a little inside those of their tiles.
static void settle_horizons(CostTable *table)
{
    const Instance *instance = table->instance;
    const double heaviest = heaviest_weight(instance);
    for (size_t place = 0; place < instance->rows; place++) {
        const size_t row = table->row_at[place];
        const double horizon = table->horizons[place / TILE];
        table->row_horizons[row] =
            isinf(horizon) ? table->ceiling
                           : (float)fmin(horizon * instance->weights[row] / heaviest * (1 - 1e-6),
                                         table->ceiling);
    }
    Tile *room = NEW(Tile, table->tiles);
    const size_t samples = MIN(SAMPLED_COLUMNS, table->centers);
    table->mean_tiles = 0;
    for (size_t s = 0; s < samples; s++)
        table->mean_tiles +=
            (double)column_of(table, scramble(s) % table->centers, room).count / (double)samples;
    free(room);
}

static void guess_horizons(CostTable *table, const Plan *plan)
{
    const Instance *instance = table->instance;
    const double worth = plan->objective / (double)count_open(instance, plan);
    Buckets groups = buckets_of(plan->group_of, instance->rows, instance->k);
    double *distances = NEW(double, instance->rows), *horizons = NEW(double, instance->k);
    for (size_t g = 0; g < instance->k; g++) {
        const size_t *members = bucket_members(&groups, g), count = bucket_size(&groups, g);
        if (count == 0)
            continue;
        measure_group(instance, members, count, plan->centers[g], distances);
        double weight = 0;
        for (size_t m = 0; m < count; m++)
            weight += instance->weights[members[m]];
        const double radius = distances[place_of_greatest(distances, count)];
        horizons[g] = table->unit * fmax(RADII * radius, radius + WORTHS * worth / weight);
    }
    const bool is_complete = table->tiles <= FEW_TILES || instance->objective->cost.power != 1;
    for (size_t place = 0; place < instance->rows; place++) {
        const double horizon = horizons[plan->group_of[table->row_at[place]]];
        table->horizons[place / TILE] = is_complete || !(horizon < FLT_MAX)
                                            ? INFINITY
                                            : fmaxf(table->horizons[place / TILE], (float)horizon);
    }
    buckets_free(&groups);
    FREE_ALL(distances, horizons);
    settle_horizons(table);
}

// Sites may differ in their fees, and so none stands in for another.
static void draw_sample(CostTable *table, const Plan *plan)
{
    const Instance *instance = table->instance;
    const size_t wanted = SAMPLE_PER_GROUP * count_open(instance, plan) + LEAST_SAMPLE,
                 step = instance->sites.count ? 1 : MAX(table->centers / wanted, 1);
    table->sample = NEW(size_t, table->centers);
    for (size_t c = 0; c < table->centers; c += step)
        table->sample[table->sample_count++] = instance->sites.count ? c : table->row_at[c];
}

CostTable new_cost_table(const Instance *instance, const Plan *plan, Rng *rng)
{
    const size_t centers = center_count(instance), tiles = (instance->rows + TILE - 1) / TILE;
    const double scale = scale_for(instance, plan);
    CostTable table = {.instance = instance,
                       .centers = centers,
                       .tiles = tiles,
                       .blocks = tiles * TILE_BLOCKS,
                       .places = tiles * TILE,
                       .row_at = new_sequence(instance->rows),
                       .scale = scale,
                       .unit = scale * heaviest_weight(instance),
                       .ceiling = (float)(2 * scale * plan->objective),
                       .horizons = NEW(float, tiles),
                       .row_horizons = NEW(float, instance->rows),
                       .columns = NEW(Column, centers)};
    gather_neighbours(&instance->places, table.row_at, instance->rows, rng);
    table.distance_factors = distance_factors_of(&table);
    if (suits_boxes(&instance->places) && !instance->sites.distances &&
        instance->objective->cost.power == 1)
        find_boxes(&table);
    guess_horizons(&table, plan);
    draw_sample(&table, plan);
    return table;
}

static void forget_columns(const CostTable *table)
{
    for (size_t center = 0; center < table->centers; center++)
        free(table->columns[center].tiles);
    CLEAR(table->columns, table->centers);
}

void cost_table_free(const CostTable *table)
{
    forget_columns(table);
    for (size_t tile = 0; table->tile_places && tile < table->tiles; tile++)
        distances_free(&table->tile_places[tile]);
    FREE_ALL(table->row_at, table->distance_factors, table->horizons, table->row_horizons,
             table->columns, table->sample, table->residents.members, table->residents.starts,
             table->tile_places, table->lows, table->highs, table->cost_factors);
}

double column_work(const CostTable *table)
{
    const double tiles = (double)table->tiles;
    return 20 + (table->tile_places ? 50 * table->mean_tiles + tiles : 100 * tiles);
}

double measuring_work(const CostTable *table, Centers centers)
{
    size_t lacking = 0;
    for (size_t c = 0; c < centers.count; c++)
        lacking += !table->columns[centers.list[c]].tiles;
    return (double)lacking * column_work(table);
}

// Returns whether the tile is within its horizon.
VECTORIZED static bool fill_tile(const CostTable *table, size_t number,
                                 const double *restrict exact, Tile *restrict tile)
{
    const size_t count = rows_in_tile(table, number);
    const double scale = table->scale * (1 - FLT_EPSILON / 2), ceiling = table->ceiling;
    const float *factors = table->distance_factors + number * TILE;
    float distances[TILE], least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        tile->costs[i] = (float)MIN(exact[i] * scale, ceiling);
        distances[i] = tile->costs[i] * factors[i];
    }
    for (size_t i = count; i < TILE; i++) {
        tile->costs[i] = table->ceiling;
        distances[i] = INFINITY;
    }
    for (size_t b = 0; b < TILE_BLOCKS; b++) {
        tile->floors[b] = least_of_sixteen(distances + b * BLOCK);
        least = MIN(least, tile->floors[b]);
    }
    tile->first_block = (uint32_t)(number * TILE_BLOCKS);
    return least <= table->horizons[number];
}

static size_t measure_all_tiles(const CostTable *table, size_t center, Tile *room)
{
    double *costs = reallocate(NULL, table->instance->rows, sizeof *costs), exact[TILE] = {0};
    size_t count = 0;
    costs_at_center(table->instance, center, costs);
    for (size_t tile = 0; tile < table->tiles; tile++) {
        for (size_t i = 0; i < rows_in_tile(table, tile); i++)
            exact[i] = costs[table->row_at[tile * TILE + i]];
        count += fill_tile(table, tile, exact, room + count);
    }
    free(costs);
    return count;
}

VECTORIZED static size_t measure_near_tiles(const CostTable *table, size_t center, Tile *room)
{
    const Instance *instance = table->instance;
    const Distances *from = instance->sites.count ? &instance->sites.places : &instance->places;
    const size_t dimensions = from->points.dimensions, tiles = table->tiles;
    double *gaps = reallocate(NULL, (dimensions + 1) * tiles, sizeof *gaps), exact[TILE],
           *least = gaps + dimensions * tiles;
    for (size_t axis = 0; axis < dimensions; axis++) {
        const double own = from->points.coordinates[axis * from->count + center];
        for (size_t cell = axis * tiles; cell < (axis + 1) * tiles; cell++)
            gaps[cell] = MAX(MAX(table->lows[cell] - own, own - table->highs[cell]), 0);
    }
    least_distances(from, &(Points){tiles, dimensions, gaps}, least);
    size_t count = 0;
    for (size_t tile = 0; tile < tiles; tile++) {
        if (least[tile] * table->unit > table->horizons[tile])
            continue;
        distances_from(from, center, &table->tile_places[tile], exact);
        for (size_t i = 0, rows = rows_in_tile(table, tile); i < rows; i++)
            exact[i] *= table->cost_factors[tile * TILE + i];
        count += fill_tile(table, tile, exact, room + count);
    }
    free(gaps);
    return count;
}

Column column_of(const CostTable *table, size_t center, Tile *room)
{
    if (table->columns[center].tiles)
        return table->columns[center];
    return (Column){
        room, (table->tile_places ? measure_near_tiles : measure_all_tiles)(table, center, room)};
}

typedef struct {
    CostTable *table;
    const size_t *centers;
    const Budget *budget;
    size_t *homes;
} Filling;

static void store_some(void *context, size_t begin, size_t end)
{
    const Filling *filling = context;
    CostTable *table = filling->table;
    Tile *room = reallocate(NULL, table->tiles, sizeof *room);
    for (size_t c = begin; c < end && !budget_is_spent(filling->budget); c++) {
        const Column column = column_of(table, filling->centers[c], room);
        if (column.tiles == room)
            table->columns[filling->centers[c]] = (Column){CLONE(room, column.count), column.count};
    }
    free(room);
}

void store_columns(CostTable *table, Centers centers, bool must, const Budget *budget)
{
    const double costs = (double)centers.count * table->mean_tiles * TILE;
    size_t *lacking = NEW(size_t, centers.count), count = 0;
    for (size_t c = 0; c < centers.count; c++)
        if (!table->columns[centers.list[c]].tiles)
            lacking[count++] = centers.list[c];
    if (count > 0 &&
        (must || (costs <= MOST_STORED_COSTS && fits_in_memory(2 * costs * sizeof(float)))))
        parallel_for(count, COLUMNS_PER_JOB, budget->threads, store_some,
                     &(Filling){table, lacking, budget, NULL});
    free(lacking);
}

static void find_homes(void *context, size_t begin, size_t end)
{
    const Filling *filling = context;
    const CostTable *table = filling->table;
    Tile *room = reallocate(NULL, table->tiles, sizeof *room);
    for (size_t center = begin; center < end && !budget_is_spent(filling->budget); center++) {
        const Column column = column_of(table, center, room);
        Ranked best = {INFINITY, 0};
        for (const Tile *tile = column.tiles; tile < column.tiles + column.count; tile++)
            for (size_t i = 0, place = tile->first_block * (size_t)BLOCK;
                 i < TILE && place < table->instance->rows; i++, place++) {
                const double distance = tile->costs[i] * table->distance_factors[place];
                best = distance < best.key ? (Ranked){distance, place} : best;
            }
        filling->homes[center] = best.index;
    }
    free(room);
}

bool fill_cost_table(CostTable *table, const Budget *budget)
{
    size_t *homes = NEW(size_t, table->centers);
    store_columns(table, (Centers){table->sample, table->sample_count}, false, budget);
    if (table->instance->sites.count)
        parallel_for(table->centers, COLUMNS_PER_JOB, budget->threads, find_homes,
                     &(Filling){table, NULL, budget, homes});
    for (size_t place = 0; !table->instance->sites.count && place < table->centers; place++)
        homes[table->row_at[place]] = place;
    table->residents = buckets_of(homes, table->centers, table->places);
    free(homes);
    return !budget_is_spent(budget);
}

bool widen_horizons(CostTable *table, const double *duals)
{
    const Instance *instance = table->instance;
    bool is_held_back = false;
    for (size_t row = 0; row < instance->rows; row++)
        is_held_back |= duals[row] > NEAR_HORIZON * table->row_horizons[row] &&
                        table->row_horizons[row] < table->ceiling && instance->weights[row] > 0;
    if (!is_held_back)
        return false;
    for (size_t place = 0; place < instance->rows; place++) {
        const size_t row = table->row_at[place];
        const double wanted = WIDENING * duals[row] * table->unit / table->scale;
        if (wanted > table->horizons[place / TILE] * instance->weights[row])
            table->horizons[place / TILE] = (float)fmin(wanted / instance->weights[row], FLT_MAX);
    }
    forget_columns(table);
    settle_horizons(table);
    return true;
}

float reach_of(const CostTable *table, size_t block, const float *amounts)
{
    float negated[BLOCK];
    AS_VECTORS
    for (size_t i = 0; i < BLOCK; i++)
        negated[i] = -amounts[i] * table->distance_factors[block * BLOCK + i];
    return MAX(-least_of_sixteen(negated), 0);
}

VECTORIZED size_t blocks_in_reach(Column column, const float *reaches, BlockCosts *blocks)
{
    static const uint32_t BITS[TILE_BLOCKS] = {1, 2, 4, 8, 16, 32, 64, 128};
    size_t count = 0;
    for (const Tile *tile = column.tiles; tile < column.tiles + column.count; tile++) {
        const float *own = reaches + tile->first_block;
        uint32_t flags = 0;
        AS_VECTORS
        for (size_t b = 0; b < TILE_BLOCKS; b++)
            flags |= BITS[b] & -(uint32_t)(tile->floors[b] <= own[b]);
        for (; flags; flags &= flags - 1) {
            const size_t b = (size_t)__builtin_ctz(flags);
            blocks[count++] = (BlockCosts){tile->costs + b * BLOCK, tile->first_block + b};
        }
    }
    return count;
}
