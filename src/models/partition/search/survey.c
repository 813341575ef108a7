#include "survey.h"

#include "base/memory.h"
#include "base/sort.h"
#include "costs.h"
#include "models/partition/sizes.h"

#include <math.h>

enum { SAMPLES = 12, OUTLIER_RATIO = 20000, OUTWEIGHING = 4 };

// Between zero and the largest finite distance, the search must tell this many values apart.
enum { FEWEST_LEVELS = 1024 };

// Orders the rows so that the nearest comes first, and the nearest quarter before the rest.
static void rank_neighbours(const Distances *distances, size_t row, double *values, Ranked *order)
{
    mean_distances_from(distances, row, distances, values);
    for (size_t other = 0; other < distances->count; other++)
        order[other] = (Ranked){other == row ? INFINITY : values[other], other};
    select_least(order, distances->count, distances->count / 4);
    select_least(order, distances->count / 4, 1);
}

// A row and its nearest neighbour share most of their nearest quarters if the rows lie in a space
// of few dimensions, and a quarter of them if distances are random.
static bool neighbours_agree(const Distances *distances, double *values)
{
    const size_t rows = distances->count, quarter = rows / 4;
    Ranked *order = NEW(Ranked, rows);
    size_t *seen_in = NEW(size_t, rows), shared = 0;
    for (size_t sample = 1; sample <= SAMPLES; sample++) {
        const size_t row = sample * rows / (SAMPLES + 1);
        rank_neighbours(distances, row, values, order);
        seen_in[row] = sample;
        for (size_t n = 0; n < quarter; n++)
            seen_in[order[n].index] = sample;
        rank_neighbours(distances, order->index, values, order);
        for (size_t n = 0; n < quarter; n++)
            shared += seen_in[order[n].index] == sample;
    }
    free(order);
    free(seen_in);
    return 2 * shared > SAMPLES * quarter;
}

static size_t magnitude_of(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits >> 52 & (MAGNITUDES - 1);
}

// The power of two above all distances that are no larger than the limit.
static double largest_under(const bool *occurs, double limit)
{
    size_t magnitude = MIN(magnitude_of(limit), MAGNITUDES - 2);
    while (magnitude > 0 && !occurs[magnitude])
        magnitude--;
    return magnitude ? ldexp(2, (int)magnitude - (MAGNITUDES / 2 - 1)) : 0;
}

// Notes the sizes that occur, and those of distances that help a plan.
static void survey_row(const Instance *instance, size_t row, double *values,
                       bool occurs[2][MAGNITUDES])
{
    mean_distances_from(instance->distances, row, instance->distances, values);
    values[row] = 0;
    for (size_t other = 0; other < instance->rows; other++)
        occurs[(values[other] < 0) != instance->maximize][magnitude_of(values[other])] = true;
}

// The least size above zero.
static double gap_in(const double *values, size_t count)
{
    double gap = DBL_MAX;
    for (size_t i = 0; i < count; i++)
        gap = values[i] != 0 ? MIN(gap, fabs(values[i])) : gap;
    return gap;
}

// Of the sizes that are neither zero nor infinite: the power of two above the median, or 0.
static double middle_size_in(const double *values, size_t count)
{
    uint32_t counts[MAGNITUDES] = {0};
    for (size_t i = 0; i < count; i++)
        counts[magnitude_of(values[i])]++;
    const size_t all = count - counts[0] - counts[MAGNITUDES - 1];
    size_t magnitude = 0;
    for (size_t passed = 0; 2 * passed < all;)
        passed += counts[++magnitude];
    return magnitude ? ldexp(2, (int)magnitude - (MAGNITUDES / 2 - 1)) : 0;
}

// The way between two points is no longer than the way through the heaviest, or for some metrics
// a multiple of that. Rounding at most doubles it.
static double bound_points(const Distances *distances, double *values)
{
    size_t heaviest = 0;
    for (size_t row = 0; distances->weights && row < distances->count; row++)
        heaviest = distances->weights[row] > distances->weights[heaviest] ? row : heaviest;
    Distances unrounded = *distances;
    unrounded.rounding = UNROUNDED;
    distances_from(&unrounded, heaviest, &unrounded, values);
    double farthest = 0;
    for (size_t row = 0; row < distances->count; row++)
        farthest = MAX(farthest, values[row]);
    const Metric *metric = &distances->metric;
    const double stretch = metric->kind == SQEUCLIDEAN || metric->kind == COSINE ? 4
                           : metric->kind == MINKOWSKI ? pow(2, MAX(1, 1 / metric->power))
                                                       : 2;
    const double factor = stretch * (distances->rounding == ROUND_NEAREST ? 2 : 1);
    return factor * (distances->is_squared ? factor : 1) * farthest;
}

// A matrix is read through, but points are sampled.
Survey survey_instance(const Instance *instance)
{
    const Distances *distances = instance->distances;
    const size_t rows = instance->rows;
    const bool is_sampled = rows > SAMPLES && !distances->matrix.values;
    double *values = NEW(double, rows);
    bool occurs[2][MAGNITUDES] = {{false}};
    Ranked gaps[SAMPLES], middles[SAMPLES];
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        survey_row(instance, sample * rows / SAMPLES, values, occurs);
        gaps[sample] = (Ranked){gap_in(values, rows), sample};
        middles[sample] = (Ranked){middle_size_in(values, rows), sample};
    }
    for (size_t row = 0; row < rows && !is_sampled; row++)
        survey_row(instance, row, values, occurs);
    Survey survey = {.largest_gain = largest_under(occurs[true], DBL_MAX)};
    for (size_t magnitude = 0; magnitude < MAGNITUDES; magnitude++)
        survey.occurs[magnitude] = occurs[false][magnitude] || occurs[true][magnitude];
    survey.largest = largest_under(survey.occurs, DBL_MAX);
    survey.has_infinity = survey.occurs[MAGNITUDES - 1];
    sort_ranked(gaps, SAMPLES);
    sort_ranked(middles, SAMPLES);
    survey.typical = middles[SAMPLES / 2].key;
    survey.has_outliers = survey.largest > OUTLIER_RATIO * gaps[SAMPLES / 2].key;
    if (is_sampled) {
        survey.largest = bound_points(distances, values);
        survey.largest_gain = instance->maximize ? survey.largest : 0;
    }
    survey.is_clustered = aims_at_zero(instance) && neighbours_agree(distances, values);
    free(values);
    return survey;
}

double find_squeezes(const Instance *instance, const Survey *survey, double squeezes[MAGNITUDES])
{
    const int widest = ilogb(OUTWEIGHING * (double)largest_size(instance)) + 1,
              typical = (int)magnitude_of(survey->typical);
    int shift = 0, used_shift = 0, last = typical;
    for (int magnitude = 0; magnitude < MAGNITUDES - 1; magnitude++) {
        shift = magnitude > typical ? MAX(shift, magnitude - last - widest) : 0;
        squeezes[magnitude] = ldexp(1, -MIN(shift, -DBL_MIN_EXP));
        if (magnitude > typical && survey->occurs[magnitude]) {
            last = magnitude - shift;
            used_shift = shift;
        }
    }
    squeezes[MAGNITUDES - 1] = 1;
    return used_shift > 0 && typical > 0 ? ldexp(2 * OUTWEIGHING, last - (MAGNITUDES / 2 - 1)) : 0;
}

void squeeze_distances(const Instance *instance, double *distances, size_t count)
{
    for (size_t i = 0; instance->squeezes && i < count; i++)
        distances[i] *= instance->squeezes[magnitude_of(distances[i])];
}

// The lower the ceiling, the finer the costs. A pair that costs more than this plan and all gains
// together is in no better plan, and needs only to weigh much more than those that may be. Until
// unreachable pairs are apart, one must outweigh all else.
double ceiling_for(const Instance *instance, const Survey *survey, double objective)
{
    const double size = (double)largest_size(instance), pairs = (double)instance->rows * size;
    const double largest = MAX(survey->largest, DBL_MIN);
    const double outweighing = survey->has_infinity ? 2 * pairs * largest : largest;
    if (!isfinite(objective))
        return outweighing;
    const double too_much =
        MAX(badness(instance, objective) + pairs * survey->largest_gain, survey->largest_gain);
    const double ordinary = MAX(largest_under(survey->occurs, too_much), survey->largest_gain);
    const double resolved = survey->largest_gain > 0 && survey->typical > 0
                                ? MIN(ordinary, 2 * survey->typical)
                                : ordinary;
    const double affordable =
        ordinary > 0 ? MAX(2 * ordinary, resolved * LINK_LIMIT / size / FEWEST_LEVELS) : largest;
    return MIN(outweighing, MIN(too_much > 0 ? too_much : largest, affordable));
}
