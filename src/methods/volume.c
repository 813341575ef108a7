#include "volume.h"

#include "base/memory.h"

#include <math.h>

static const double FIRST_SHARE = 0.3, LARGEST_SHARE = 2, LEAST_SHARE = 1e-4;
static const double GROWTH = 1.1, SHRINKAGE = 0.66;
// Steps aim past the cutoff by this share.
static const double OVERSHOOT = 1e-3;

double step_length(const StepRule *rule, double aim, double bound, double squared_norm)
{
    ASSERT(squared_norm > 0);
    return rule->share * (aim - bound) / squared_norm;
}

void adapt_steps(StepRule *rule, bool has_risen, double agreement)
{
    rule->misses = has_risen ? 0 : rule->misses + 1;
    if (has_risen && agreement > 0)
        rule->share = fmin(rule->share * GROWTH, LARGEST_SHARE);
    else if (!has_risen && rule->misses % rule->patience == 0)
        rule->share *= SHRINKAGE;
}

Volume new_volume(size_t rows, const double *step_scales)
{
    return (Volume){.rows = rows,
                    .step_scales = step_scales,
                    .trial = NEW(double, rows),
                    .subgradient = NEW(double, rows),
                    .direction = NEW(double, rows)};
}

void volume_free(const Volume *volume)
{
    FREE_ALL(volume->trial, volume->subgradient, volume->direction);
}

// Blends the subgradient into the direction, and returns their product.
static double turn(Volume *volume, double share)
{
    double agreement = 0, length = 0;
    for (size_t row = 0; row < volume->rows; row++) {
        volume->direction[row] += share * (volume->subgradient[row] - volume->direction[row]);
        const double way = volume->direction[row];
        const bool is_held =
            volume->ceilings && way > 0 && volume->duals[row] >= volume->ceilings[row];
        length += is_held ? 0 : volume->step_scales[row] * way * way;
        agreement += is_held ? 0 : volume->step_scales[row] * way * volume->subgradient[row];
    }
    volume->squared_norm = length;
    return agreement;
}

void begin_volume(Volume *volume, double *duals, double bound, size_t patience)
{
    volume->duals = duals;
    volume->bound = bound;
    volume->steps = (StepRule){.share = FIRST_SHARE, .patience = patience};
    CLEAR(volume->direction, volume->rows);
    turn(volume, 1);
}

bool propose_duals(Volume *volume, double cutoff)
{
    if (!(volume->bound < cutoff && volume->squared_norm > 1e-9 &&
          volume->steps.share > LEAST_SHARE))
        return false;
    const double stride =
        step_length(&volume->steps, cutoff * (1 + OVERSHOOT), volume->bound, volume->squared_norm);
    for (size_t row = 0; row < volume->rows; row++) {
        const double dual =
            volume->duals[row] + stride * volume->step_scales[row] * volume->direction[row];
        volume->trial[row] = volume->ceilings ? MIN(dual, volume->ceilings[row]) : dual;
    }
    return true;
}

bool judge_duals(Volume *volume, double bound)
{
    const bool is_better = bound > volume->bound;
    if (is_better) {
        volume->bound = bound;
        COPY(volume->duals, volume->trial, volume->rows);
    }
    adapt_steps(&volume->steps, is_better, turn(volume, RECENCY));
    return is_better;
}
