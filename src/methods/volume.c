#include "volume.h"

#include "base/memory.h"
#include "models/cluster/value.h"

#include <math.h>

static const double FIRST_SHARE = 0.3, LARGEST_SHARE = 2, LEAST_SHARE = 1e-4;
static const double GROWTH = 1.1, SHRINKAGE = 0.66;
// Steps aim past the cutoff by this share.
static const double OVERSHOOT = 1e-3;

Volume new_volume(size_t rows, const double *paces)
{
    return (Volume){.rows = rows,
                    .paces = paces,
                    .trial = NEW(double, rows),
                    .excess = NEW(double, rows),
                    .direction = NEW(double, rows)};
}

void volume_free(const Volume *volume)
{
    FREE_ALL(volume->trial, volume->excess, volume->direction);
}

// Blends the excess into the direction, and returns their product.
static double turn(Volume *volume, double share)
{
    double agreement = 0, length = 0;
    for (size_t row = 0; row < volume->rows; row++) {
        const double way = volume->direction[row] +=
            share * (volume->excess[row] - volume->direction[row]);
        const bool is_held =
            volume->ceilings && way > 0 && volume->prices[row] >= volume->ceilings[row];
        length += is_held ? 0 : volume->paces[row] * way * way;
        agreement += is_held ? 0 : volume->paces[row] * way * volume->excess[row];
    }
    volume->length = length;
    return agreement;
}

void begin_volume(Volume *volume, double *prices, double bound, size_t patience)
{
    volume->prices = prices;
    volume->bound = bound;
    volume->share = FIRST_SHARE;
    volume->misses = 0;
    volume->patience = patience;
    CLEAR(volume->direction, volume->rows);
    turn(volume, 1);
}

bool propose_prices(Volume *volume, double cutoff)
{
    if (!(volume->bound < cutoff && volume->length > 1e-9 && volume->share > LEAST_SHARE))
        return false;
    const double stride =
        volume->share * (cutoff * (1 + OVERSHOOT) - volume->bound) / volume->length;
    for (size_t row = 0; row < volume->rows; row++) {
        const double price =
            volume->prices[row] + stride * volume->paces[row] * volume->direction[row];
        volume->trial[row] = volume->ceilings ? MIN(price, volume->ceilings[row]) : price;
    }
    return true;
}

bool judge_prices(Volume *volume, double bound)
{
    const bool is_better = bound > volume->bound;
    if (is_better) {
        volume->bound = bound;
        COPY(volume->prices, volume->trial, volume->rows);
    }
    const double agreement = turn(volume, RECENCY);
    volume->misses = is_better ? 0 : volume->misses + 1;
    if (is_better && agreement > 0)
        volume->share = fmin(volume->share * GROWTH, LARGEST_SHARE);
    else if (!is_better && volume->misses % volume->patience == 0)
        volume->share *= SHRINKAGE;
    return is_better;
}

// One more centre would save about half the cost of a group, or else that of a whole row; at these
// prices each centre of the plan earns just that.
void guess_prices(const Problem *problem, const Plan *plan, double scale, double *prices,
                  double *paces)
{
    Buckets groups = buckets_of(plan->group_of, problem->rows, problem->k);
    const double served =
        fmax((double)problem->rows - (double)problem->k, (double)problem->rows / 20);
    double *distances = NEW(double, problem->rows);
    for (size_t g = 0; g < problem->k; g++) {
        const size_t *members = bucket_members(&groups, g), count = bucket_size(&groups, g);
        if (count == 0)
            continue;
        const double cost =
            measure_group(problem, members, count, plan->centers[g], distances, NULL);
        const double earning =
            fmax(fmax(cost / 2, plan->objective / served), fee_of(problem, plan->centers[g]));
        double weight = 1e-300;
        for (size_t m = 0; m < count; m++)
            weight += problem->weights[members[m]];
        for (size_t m = 0; m < count; m++) {
            const size_t row = members[m];
            const double share = scale * earning * problem->weights[row] / weight;
            prices[row] = scale * cost_at(problem, row, distances[m]) + share;
            paces[row] = share + 0.3;
        }
    }
    buckets_free(&groups);
    free(distances);
}
