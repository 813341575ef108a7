#include "halving.h"

#include "base/memory.h"
#include "base/sort.h"

size_t place_of_greatest(const double *values, size_t count)
{
    size_t found = 0;
    double greatest = count ? *values : 0;
    for (size_t i = 1; i < count; i++)
        if (values[i] > greatest) {
            greatest = values[i];
            found = i;
        }
    return found;
}

VECTORIZED void keep_greatest(double *restrict greatest, const double *restrict values,
                              size_t count)
{
    for (size_t i = 0; i < count; i++)
        greatest[i] = MAX(greatest[i], values[i]);
}

static void measure_from(const Distances *within, size_t row, double *values)
{
    mean_distances_from(within, row, within, values);
    values[row] = 0;
    for (size_t i = 0; i < within->count; i++)
        values[i] = MIN(values[i], LARGEST_INPUT);
}

Cut line_up(const Distances *distances, size_t *rows, size_t count, Rng *rng)
{
    Distances within = distances_subset(distances, rows, count);
    double *near = NEW(double, count), *far = NEW(double, count);
    Ranked *order = NEW(Ranked, count);
    measure_from(&within, rng_below(rng, count), far);
    measure_from(&within, place_of_greatest(far, count), near);
    measure_from(&within, place_of_greatest(near, count), far);
    Cut cut = {0};
    for (size_t i = 0; i < count; i++) {
        order[i] = (Ranked){near[i] * near[i] - far[i] * far[i], rows[i]};
        cut.spread += near[i];
        cut.near_count += near[i] < far[i];
        cut.spreads[near[i] >= far[i]] += MIN(near[i], far[i]);
    }
    sort_ranked(order, count);
    for (size_t i = 0; i < count; i++)
        rows[i] = order[i].index;
    distances_free(&within);
    FREE_ALL(near, far, order);
    return cut;
}
