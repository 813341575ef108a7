#include "smoothed_dual.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "histogram_knapsack.h"
#include "locate.h"

enum { MOST_KINDS = 64, SAMPLES_PER_JOB = 32, ARCS_PER_THREAD = 50000 };

SmoothedDual new_smoothed_dual(const Instance *instance, double objective)
{
    SmoothedDual smoothed = {.instance = instance,
                             .kinds = kinds_of(instance, MOST_KINDS),
                             .scale = 1 / objective,
                             .duals = NEW(double, instance->rows),
                             .covers = NEW(double, instance->rows)};
    smoothed.demands = NEW(double, instance->rows);
    for (size_t row = 0; row < instance->rows; row++)
        smoothed.demands[row] = (double)instance->demands[row];
    smoothed.counts = NEW(double, smoothed.kinds.count);
    smoothed.draws = NEW(double, smoothed.kinds.count);
    smoothed.levels = CLONE(smoothed.kinds.fees, smoothed.kinds.count);
    for (size_t kind = 0; kind < smoothed.kinds.count; kind++)
        smoothed.counts[kind] = (double)most_of_kind(&smoothed.kinds, kind, objective);
    return smoothed;
}

static void free_samples(SmoothedDual *smoothed)
{
    for (size_t s = 0; s < smoothed->sample_count; s++) {
        FREE_ALL(smoothed->samples[s].rows, smoothed->samples[s].costs, smoothed->samples[s].bands);
    }
    FREE_ALL(smoothed->samples, smoothed->savings, smoothed->thresholds);
}

void smoothed_dual_free(SmoothedDual *smoothed)
{
    free_samples(smoothed);
    kinds_free(&smoothed->kinds);
    FREE_ALL(smoothed->counts, smoothed->duals, smoothed->demands, smoothed->levels,
             smoothed->draws, smoothed->covers);
}

typedef struct {
    SmoothedDual *smoothed;
    const double *horizons;
    const Buckets *groups;
    Box *reaches; // of the groups: outside, no member has a profit
    const Budget *budget;
} Builder;

static void build_samples(void *context, size_t begin, size_t end)
{
    const Builder *builder = context;
    const Instance *instance = builder->smoothed->instance;
    uint32_t *rows = NEW(uint32_t, instance->rows + 1);
    float *costs = NEW(float, instance->rows + 1);
    for (Sample *sample = builder->smoothed->samples + begin;
         sample < builder->smoothed->samples + end && !budget_is_spent(builder->budget); sample++) {
        const Point at = point_at(instance->net, sample->spot);
        for (size_t g = 0; g < builder->groups->count; g++) {
            const Box reach = builder->reaches[g];
            const bool is_near = at.x >= reach.low.x && at.x <= reach.high.x &&
                                 at.y >= reach.low.y && at.y <= reach.high.y;
            for (size_t m = 0; is_near && m < bucket_size(builder->groups, g); m++) {
                const size_t row = bucket_members(builder->groups, g)[m];
                const double cost = cost_from(instance, row, at);
                rows[sample->count] = (uint32_t)row;
                costs[sample->count] =
                    (float)(builder->smoothed->scale * MIN(cost, builder->horizons[row]));
                sample->count += cost < builder->horizons[row];
            }
        }
        sample->rows = CLONE(rows, sample->count);
        sample->costs = CLONE(costs, sample->count);
        sample->bands = NEW(uint8_t, sample->count);
    }
    free(rows);
    free(costs);
}

void set_samples(SmoothedDual *smoothed, const Spot *spots, size_t count, const double *horizons,
                 const Buckets *groups, const Budget *budget)
{
    const Instance *instance = smoothed->instance;
    Builder builder = {smoothed, horizons, groups, NEW(Box, groups->count), budget};
    for (size_t g = 0; g < groups->count; g++) {
        Box box = EMPTY_BOX;
        for (const size_t *row = bucket_members(groups, g); row < bucket_members(groups, g + 1);
             row++) {
            const Point at = point_among(&instance->places.points, *row);
            const double reach = horizons[*row] / fmax(instance->weights[*row], 1e-200);
            box = box_with(box_with(box, (Point){at.x - reach, at.y - reach}),
                           (Point){at.x + reach, at.y + reach});
        }
        builder.reaches[g] = box;
    }
    free_samples(smoothed);
    smoothed->samples = NEW(Sample, count);
    smoothed->sample_count = count;
    smoothed->savings = NEW(double, count * smoothed->kinds.count);
    smoothed->thresholds = NEW(float, count * smoothed->kinds.count);
    for (size_t s = 0; s < count; s++)
        smoothed->samples[s] = (Sample){.spot = spots[s], .fixed_kind = NONE};
    parallel_for(count, 4 * (size_t)SAMPLES_PER_JOB, budget->threads, build_samples, &builder);
    smoothed->arc_count = 0;
    for (size_t s = 0; s < count; s++)
        smoothed->arc_count += smoothed->samples[s].count;
    free(builder.reaches);
}

static double capacity_at(const SmoothedDual *smoothed, size_t kind)
{
    return (double)smoothed->kinds.capacities[kind];
}

static void find_savings(void *context, size_t begin, size_t end)
{
    const SmoothedDual *smoothed = context;
    const size_t kinds = smoothed->kinds.count;
    const double unit = 1 / smoothed->scale;
    double *profits = NULL;
    for (size_t s = begin, capacity = 0; s < end; s++) {
        const Sample sample = smoothed->samples[s];
        RESERVE(profits, capacity, 2 * sample.count);
        double *demands = profits + sample.count;
        for (size_t r = 0; r < sample.count; r++) {
            profits[r] = smoothed->duals[sample.rows[r]] - unit * sample.costs[r];
            demands[r] = smoothed->demands[sample.rows[r]];
        }
        Histogram histogram;
        fill_histogram(&histogram, &(Profits){sample.rows, profits, sample.count}, demands,
                       capacity_at(smoothed, kinds - 1), sample.bands);
        smoothed->samples[s].width = histogram.width;
        for (size_t kind = 0; kind < kinds; kind++)
            smoothed->savings[s * kinds + kind] = savings_within(
                &histogram, capacity_at(smoothed, kind), &smoothed->thresholds[s * kinds + kind]);
    }
    free(profits);
}

// Nearly exp(-shortfall / smoothing), but the same on every machine, and soon 0.
static double softmax_weight(double shortfall, double smoothing)
{
    const double root = MAX(1 - shortfall / (4 * smoothing), 0);
    return (root * root) * (root * root);
}

// To stay closed has a weight too.
static void find_levels(SmoothedDual *smoothed, double smoothing)
{
    const size_t kinds = smoothed->kinds.count;

    COPY(smoothed->levels, smoothed->kinds.fees, kinds);
    for (size_t kind = 0; kind < kinds; kind++) {
        double *level = &smoothed->levels[kind];
        for (size_t s = 0; s < smoothed->sample_count; s++)
            *level = MAX(*level, smoothed->savings[s * kinds + kind]);
        double weight_sum =
            smoothed->counts[kind] * softmax_weight(*level - smoothed->kinds.fees[kind], smoothing);
        for (size_t s = 0; s < smoothed->sample_count; s++)
            weight_sum += softmax_weight(*level - smoothed->savings[s * kinds + kind], smoothing);
        smoothed->draws[kind] = smoothed->counts[kind] / fmax(weight_sum, 1);
    }
}

double facilities_at(const SmoothedDual *smoothed, size_t sample, size_t kind)
{
    return smoothed->draws[kind] *
           softmax_weight(smoothed->levels[kind] -
                              smoothed->savings[sample * smoothed->kinds.count + kind],
                          smoothed->smoothing);
}

static void cover_customers(const SmoothedDual *smoothed, size_t sample)
{
    const size_t kinds = smoothed->kinds.count;
    double shares[BANDS + 2] = {0}; // at first, what each band has more than the one before
    for (size_t kind = 0; kind < kinds; kind++) {
        const double facilities =
            facilities_at(smoothed, sample, kind) + (smoothed->samples[sample].fixed_kind == kind);
        const double threshold = smoothed->thresholds[sample * kinds + kind];
        const size_t band = (size_t)threshold;
        shares[band] += facilities * (1 - (threshold - (double)band));
        shares[band + 1] += facilities * (threshold - (double)band);
    }
    for (size_t band = 1; band < BANDS; band++)
        shares[band] += shares[band - 1];
    const Sample own = smoothed->samples[sample];
    for (size_t r = 0; r < own.count; r++)
        smoothed->covers[own.rows[r]] += shares[own.bands[r]];
}

void solve_smoothed_dual(SmoothedDual *smoothed, double smoothing, size_t threads)
{
    parallel_for(smoothed->sample_count, SAMPLES_PER_JOB,
                 MIN(threads, 1 + smoothed->arc_count / ARCS_PER_THREAD), find_savings, smoothed);
    smoothed->smoothing = smoothing;
    find_levels(smoothed, smoothing);
    CLEAR(smoothed->covers, smoothed->instance->rows);
    for (size_t s = 0; s < smoothed->sample_count; s++)
        if (softmax_weight(shortfall_of(smoothed, s), smoothing) > 1e-3 ||
            smoothed->samples[s].fixed_kind != NONE)
            cover_customers(smoothed, s);
}

double shortfall_of(const SmoothedDual *smoothed, size_t sample)
{
    double least = INFINITY;
    for (size_t kind = 0; kind < smoothed->kinds.count; kind++)
        least = fmin(least, smoothed->levels[kind] -
                                smoothed->savings[sample * smoothed->kinds.count + kind]);
    return least;
}

typedef struct {
    const SmoothedDual *smoothed;
    double margin;
    double *demands;
    uint8_t *bands;
} GainOracle;

static void *new_oracle(const void *context)
{
    GainOracle *oracle = duplicate(context, 1, sizeof(GainOracle));
    oracle->demands = NEW(double, oracle->smoothed->instance->rows);
    oracle->bands = NEW(uint8_t, oracle->smoothed->instance->rows);
    return oracle;
}

static void free_oracle(void *context)
{
    GainOracle *oracle = context;
    FREE_ALL(oracle->demands, oracle->bands, oracle);
}

static double bound_gain(void *context, const Profits *profits_at, double enough, double *work)
{
    (void)enough;
    const GainOracle *oracle = context;
    const SmoothedDual *smoothed = oracle->smoothed;
    for (size_t b = 0; b < profits_at->count; b++)
        oracle->demands[b] = smoothed->demands[profits_at->rows[b]];
    Histogram histogram;
    fill_histogram(&histogram, profits_at, oracle->demands,
                   capacity_at(smoothed, smoothed->kinds.count - 1), oracle->bands);
    double gain = -INFINITY;
    for (size_t kind = 0; kind < smoothed->kinds.count; kind++)
        gain = fmax(gain, savings_within(&histogram, capacity_at(smoothed, kind), &(float){0}) -
                              smoothed->levels[kind]);
    *work += 4 * (double)profits_at->count + 30 * (double)smoothed->kinds.count;
    return gain + oracle->margin;
}

PricedSpots price_all_spots(const SmoothedDual *smoothed, double margin, double tolerance,
                            const Budget *budget)
{
    const GainOracle model = {.smoothed = smoothed, .margin = margin};
    return price_spots(&(SpotQuery){smoothed->instance, smoothed->duals, NULL, bound_gain,
                                    new_oracle, free_oracle, &model, tolerance},
                       budget);
}

double bound_at_duals(const SmoothedDual *smoothed, double excess)
{
    double bound = 0, size = 0;
    for (size_t row = 0; row < smoothed->instance->rows; row++)
        size += smoothed->duals[row];
    for (size_t kind = 0; kind < smoothed->kinds.count; kind++)
        bound -= smoothed->counts[kind] > 0
                     ? smoothed->counts[kind] *
                           fmax(smoothed->levels[kind] + excess - smoothed->kinds.fees[kind], 0)
                     : 0;
    return bound + size * (1 - 1e-11);
}
