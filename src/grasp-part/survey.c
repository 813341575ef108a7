#include "survey.h"

#include "costs.h"
#include "memory.h"
#include "sizes.h"
#include "sort.h"

#include <math.h>

enum { SAMPLES = 12, OUTLIER_RATIO = 20000 };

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

// Among plain points, no distance is more than a few times the largest from any one of them.
Survey survey_problem(const Problem *problem)
{
    const Distances *distances = problem->distances;
    const size_t rows = problem->rows;
    const bool is_sampled = rows > SAMPLES && !distances->matrix.values && !distances->pair_weight;
    const size_t count = is_sampled ? SAMPLES : rows;
    double *values = NEW(double, rows);
    Ranked *gaps = NEW(Ranked, count);
    Survey survey = {0};
    for (size_t sample = 0; sample < count; sample++) {
        const size_t row = sample * rows / count;
        mean_distances_from(distances, row, distances, values);
        values[row] = 0;
        double nearest = DBL_MAX;
        for (size_t other = 0; other < rows; other++) {
            const double size = fabs(values[other]);
            survey.has_infinity |= size > DBL_MAX;
            survey.largest = size > DBL_MAX ? survey.largest : MAX(survey.largest, size);
            nearest = size > 0 ? MIN(nearest, size) : nearest;
        }
        gaps[sample] = (Ranked){nearest, sample};
    }
    sort_ranked(gaps, count);
    survey.has_outliers = survey.largest > OUTLIER_RATIO * gaps[count / 2].key;
    free(gaps);
    survey.largest *= is_sampled ? 2 : 1;
    survey.is_clustered = aims_at_zero(problem) && neighbours_agree(distances, values);
    free(values);
    return survey;
}

// The lower the ceiling, the finer the costs. No pair of a better plan costs more than this whole
// plan. Until unreachable pairs are apart, one must outweigh all else.
double ceiling_for(const Problem *problem, const Survey *survey, double objective)
{
    const double size = (double)largest_size(problem), largest = MAX(survey->largest, DBL_MIN);
    double ceiling = largest;
    if (survey->has_infinity) {
        const double ratio = 2 * (double)problem->rows * size;
        const double affordable = MAX(2, LINK_LIMIT / size / FEWEST_LEVELS);
        ceiling *= isfinite(objective) ? MIN(ratio, affordable) : ratio;
    }
    return aims_at_zero(problem) ? MIN(ceiling, objective) : ceiling;
}
