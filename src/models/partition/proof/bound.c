#include "bound.h"

#include "base/memory.h"
#include "base/rng.h"
#include "base/sort.h"
#include "geo/bundles.h"
#include "geo/nearest.h"
#include "models/partition/instance.h"
#include "models/partition/measure.h"
#include "models/partition/search/survey.h"
#include "models/partition/sizes.h"

#include <math.h>

enum { MOST_PIECES = 8, BISECTIONS = 24, MOST_SCANNED_ROWS = 30000 };

static const double MOST_NEIGHBOURS = 3e7, NEIGHBOURS_PER_BLOCK = 1e6, ROUNDING = 1e-9;
// Rows may take this many times their share of the time, for the first ones are the slowest.
static const double LEEWAY = 1.5;

// At a piece's first size a row pays at least the sum, and the slope for each size beyond.
typedef struct {
    float sum, slope;
} Piece;

typedef struct {
    const Instance *instance;
    double scale;                         // brings costs into the range of a float
    size_t wanted;                        // neighbours of each row
    size_t count, sizes[MOST_PIECES + 1]; // where each piece starts, and the last one ends
    Piece *pieces;
    const size_t *block; // the rows that are being measured
} RowCosts;

// Pieces reach to twice the mean size, and the last one goes on from there.
static void lay_out_pieces(RowCosts *row_costs)
{
    const Instance *instance = row_costs->instance;
    const size_t least = smallest_size(instance), most = largest_size(instance);
    const size_t top = CLAMP(2 * instance->rows / instance->k, least, most);
    row_costs->count = MIN(top - least + 1, MOST_PIECES);
    for (size_t p = 0; p < row_costs->count; p++)
        row_costs->sizes[p] = least + (top - least) * p / MAX(row_costs->count - 1, 1);
    row_costs->sizes[row_costs->count] = most + 1;
    row_costs->wanted = MIN(top, (size_t)(MOST_NEIGHBOURS / (double)instance->rows) + 1);
}

static void measure_costs(const void *context, size_t place, double *costs)
{
    const RowCosts *row_costs = context;
    const Instance *instance = row_costs->instance;
    mean_distances_from(instance->distances, row_costs->block[place], instance->distances, costs);
    for (size_t other = 0; other < instance->rows; other++)
        costs[other] = badness(instance, costs[other]);
    costs[row_costs->block[place]] = INFINITY;
}

static void read_neighbours(RowCosts *row_costs, const Neighbours *found, size_t place,
                            Ranked *order)
{
    const size_t row = row_costs->block[place];
    const Neighbour *list = found->lists + place * found->wanted;
    const float horizon = found->horizons[place];
    for (size_t n = 0; n < found->wanted; n++)
        order[n] = (Ranked){list[n].index == row ? horizon : MIN(list[n].distance, horizon), n};
    sort_ranked(order, found->wanted);
    double sum = 0;
    for (size_t p = 0, taken = 0; p < row_costs->count; p++) {
        for (; taken + 1 < row_costs->sizes[p] && taken < found->wanted; taken++)
            sum += order[taken].key;
        const double beyond = (double)(row_costs->sizes[p] - 1 - taken) * horizon;
        row_costs->pieces[row * row_costs->count + p] = (Piece){
            float_below(sum + beyond), taken < found->wanted ? (float)order[taken].key : horizon};
    }
}

static bool has_spatial_index(const RowCosts *row_costs)
{
    const Distances *distances = row_costs->instance->distances;
    return !distances->matrix.values && !distances->pair_weight && !row_costs->instance->maximize &&
           8 * row_costs->wanted < distances->count;
}

// Blocks of close rows keep the lists small. False as soon as the time is seen to be too short.
static bool measure_rows(RowCosts *row_costs, const Budget *budget)
{
    const Distances *all = row_costs->instance->distances;
    Rng rng = rng_seeded(0);
    Buckets blocks = split_into_bundles(
        all, 1 + (size_t)((double)(all->count * row_costs->wanted) / NEIGHBOURS_PER_BLOCK), &rng);
    Ranked *order = NEW(Ranked, row_costs->wanted);
    const double start = clock_seconds(), pace = (budget->deadline - start) / (double)all->count;
    bool is_in_time = true;
    for (size_t b = 0; b < blocks.count && is_in_time; b++) {
        row_costs->block = bucket_members(&blocks, b);
        Distances block = distances_subset(all, row_costs->block, bucket_size(&blocks, b));
        Neighbours found =
            has_spatial_index(row_costs)
                ? nearest_points(&block, all, row_costs->wanted, row_costs->scale, budget)
                : nearest_by_rows(measure_costs, row_costs, block.count, all->count,
                                  row_costs->wanted, row_costs->scale, budget);
        for (size_t place = 0; place < block.count && found.lists; place++)
            read_neighbours(row_costs, &found, place, order);
        is_in_time = found.lists &&
                     clock_seconds() - start <= LEEWAY * pace * (double)(blocks.starts[b + 1] + 1);
        neighbours_free(&found);
        distances_free(&block);
    }
    buckets_free(&blocks);
    free(order);
    return is_in_time;
}

// The key is the least that the row pays with the dual, and the index is its size.
static Ranked best_size(const RowCosts *row_costs, size_t row, double dual)
{
    Ranked best = {INFINITY, 1};
    for (size_t p = 0; p < row_costs->count; p++) {
        const Piece piece = row_costs->pieces[row * row_costs->count + p];
        const double first = (double)row_costs->sizes[p],
                     last = (double)row_costs->sizes[p + 1] - 1;
        const bool is_convex = dual > 0 && piece.slope > 0;
        const double dip = is_convex ? CLAMP(sqrt(dual / piece.slope), first, last) : 0;
        const double sizes[] = {is_convex ? floor(dip) : first, is_convex ? ceil(dip) : last};
        for (size_t s = 0; s < 2; s++) {
            const double cost = piece.sum + piece.slope * (sizes[s] - first) + dual / sizes[s];
            best = cost < best.key ? (Ranked){cost, (size_t)sizes[s]} : best;
        }
    }
    return best;
}

// Also counts the groups that the rows' choices come to. The dearest rows are left out.
static double bound_at(const RowCosts *row_costs, double dual, double *groups)
{
    const Instance *instance = row_costs->instance;
    const Size left_out = instance->sizes[instance->k];
    const size_t fewest = instance->rows - left_out.most, most = instance->rows - left_out.least;
    Ranked *choices = NEW(Ranked, instance->rows);
    for (size_t row = 0; row < instance->rows; row++)
        choices[row] = best_size(row_costs, row, dual);
    select_least(choices, instance->rows, most);
    select_least(choices, most, fewest);
    double bound = -dual * (double)instance->k, magnitude = fabs(bound);
    *groups = 0;
    for (size_t c = 0; c < most; c++)
        if (c < fewest || choices[c].key < 0) {
            bound += choices[c].key;
            magnitude += fabs(choices[c].key);
            *groups += 1 / (double)choices[c].index;
        }
    free(choices);
    return bound - ROUNDING * magnitude;
}

// The dual may have any sign and size, so its logarithm is bisected.
static double best_bound(const RowCosts *row_costs)
{
    const double k = (double)row_costs->instance->k;
    double groups = 0, best = bound_at(row_costs, 0, &groups), low = 0x1p-100, high = 0x1p100;
    const double sign = groups > k ? 1 : -1;
    const bool has_choice = row_costs->sizes[row_costs->count] > *row_costs->sizes + 1;
    for (size_t b = 0; b < BISECTIONS && has_choice; b++) {
        const double dual = sqrt(low * high);
        best = fmax(best, bound_at(row_costs, sign * dual, &groups));
        if (sign * (groups - k) > 0)
            low = dual;
        else
            high = dual;
    }
    return best / row_costs->scale;
}

// In these metrics, which are of negative type, the groups' sums over their sizes add up to at most
// the sum of all distances over the number of rows. Either all of those terms count with the
// largest size, or with the smallest, and each further row adds at most a group's farthest pairs.
static double diversity_bound(const Instance *instance, const Budget *budget)
{
    Distances unrounded = *instance->distances;
    const Metric metric = unrounded.metric;
    if (!instance->maximize || unrounded.matrix.values || unrounded.pair_weight ||
        unrounded.is_squared || metric.kind == CHEBYSHEV ||
        (metric.kind == MINKOWSKI && (metric.power < 1 || metric.power > 2)))
        return -INFINITY;
    unrounded.rounding = UNROUNDED;
    Label *labels = NEW(Label, instance->rows);
    Report report = assess_plan(&unrounded, labels, 1, budget->threads);
    const double rows = (double)instance->rows, most = (double)largest_size(instance),
                 least = (double)smallest_size(instance), mean = report.objective / rows;
    const double further = (rows - least * (double)instance->k) * (most - 1) * report.farthest;
    // What cancellation or underflow may have done to a distance.
    const double error = metric.kind == COSINE ? 1e-12 : 1e-150;
    const double raised =
        2 * rows * most * error +
        (instance->distances->rounding == ROUND_NEAREST ? rows * (most - 1) / 2 : 0);
    report_free(&report);
    free(labels);
    return -(fmin(most * mean, least * mean + further) + raised) * (1 + ROUNDING);
}

double cheapest_pairs_bound(const Instance *instance, const Budget *budget)
{
    const double plainest = aims_at_zero(instance) ? 0 : -INFINITY;
    RowCosts row_costs = {
        .instance = instance,
        .scale = ldexp(1, -ilogb(CLAMP(survey_instance(instance).largest, DBL_MIN, DBL_MAX)))};
    lay_out_pieces(&row_costs);
    if (instance->rows > MOST_SCANNED_ROWS && !has_spatial_index(&row_costs))
        return plainest;
    row_costs.pieces = NEW(Piece, instance->rows * row_costs.count);
    const double bound = measure_rows(&row_costs, budget)
                             ? fmax(best_bound(&row_costs), diversity_bound(instance, budget))
                             : plainest;
    free(row_costs.pieces);
    return fmax(bound, plainest);
}
