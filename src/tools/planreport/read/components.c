#include "components.h"

#include "base/rng.h"
#include "tools/planreport/arena.h"

enum { ITERATIONS = 60, MOST_SAMPLED_CELLS = 500000 };

Scores standard_scores(const Plan *plan, const size_t *rows, size_t count)
{
    const size_t width = plan->feature_count;
    const Scores scores = {count, width, KEPT(double, count *width), KEPT(double, width),
                           KEPT(double, width)};
    for (size_t f = 0; f < width; f++) {
        double *column = scores.scores + f, sum = 0, squares = 0, known = 0;
        for (size_t r = 0; r < count; r++) {
            column[r * width] =
                table_try_number(plan->table, rows[r], plan->features[f], &(const char *){NULL});
            sum += isnan(column[r * width]) ? 0 : column[r * width];
            known += isnan(column[r * width]) ? 0 : 1;
        }
        scores.means[f] = sum / known;
        for (size_t r = 0; r < count; r++) {
            column[r * width] -= scores.means[f];
            squares += isnan(column[r * width]) ? 0 : column[r * width] * column[r * width];
        }
        scores.deviations[f] = sqrt(squares / fmax(known - 1, 1));
        for (size_t r = 0; r < count; r++)
            column[r * width] *= scores.deviations[f] > 0 ? 1 / scores.deviations[f] : 0;
    }
    return scores;
}

// A missing score counts as the mean.
static double along(const double *scores, const double *axis, size_t width)
{
    double sum = 0;
    for (size_t f = 0; f < width; f++)
        sum += isnan(scores[f]) ? 0 : scores[f] * axis[f];
    return sum;
}

// Power iteration on a sample of the rows, at right angles to an earlier axis.
static const double *principal_axis(const Scores *scores, const double *earlier, Rng *rng)
{
    const size_t width = scores->width, stride = 1 + scores->rows * width / MOST_SAMPLED_CELLS;
    double *axis = KEPT(double, width), *next = KEPT(double, width);
    for (size_t f = 0; f < width; f++)
        axis[f] = rng_unit(rng) - 0.5;
    for (size_t iteration = 0; iteration < ITERATIONS; iteration++) {
        CLEAR(next, width);
        for (size_t r = 0; r < scores->rows; r += stride) {
            const double *row = scores->scores + r * width, score = along(row, axis, width);
            for (size_t f = 0; f < width; f++)
                next[f] += isnan(row[f]) ? 0 : score * row[f];
        }
        const double overlap = along(next, earlier, width), whole = sqrt(along(next, next, width));
        for (size_t f = 0; f < width; f++)
            next[f] -= overlap * earlier[f];
        const double length = sqrt(along(next, next, width));
        for (size_t f = 0; f < width; f++)
            axis[f] = length > 1e-9 * whole ? next[f] / length : 0;
    }
    return axis;
}

const Point *principal_plane(const Scores *scores, double *share)
{
    const size_t width = scores->width;
    Rng rng = rng_seeded(1);
    const double *across = width == 2 ? (double[]){1, 0}
                                      : principal_axis(scores, KEPT(double, width), &rng),
                 *up = width == 2 ? (double[]){0, 1} : principal_axis(scores, across, &rng);
    Point *points = KEPT(Point, scores->rows);
    double kept = 0, whole = 0;
    for (size_t r = 0; r < scores->rows; r++) {
        const double *row = scores->scores + r * width;
        points[r] = (Point){along(row, across, width), along(row, up, width)};
        kept += dot(points[r], points[r]);
        for (size_t f = 0; f < width; f++)
            whole += isnan(row[f]) ? 0 : row[f] * row[f];
    }
    *share = whole > 0 ? kept / whole : 1;
    return points;
}
