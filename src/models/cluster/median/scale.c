#include "scale.h"

#include "base/memory.h"
#include "base/sort.h"
#include "models/cluster/value.h"

#include <math.h>

// Costs are floats, and so a bound may fall short by this share.
static const double PRECISION = 3e-7;

double scale_for(const Instance *instance, const Plan *plan)
{
    return scalbn(1, -ilogb(plan->objective / (double)instance->rows));
}

bool is_outscaled(const Instance *instance, const Plan *plan, double scale)
{
    return scale * plan->objective < LEAST_SCALED * (double)instance->rows;
}

double cutoff_below(const Instance *instance, double scale, double objective)
{
    const double noise = PRECISION * objective;
    return scale * (objective - fmax(noise, instance->is_integral ? 1 - noise : 0));
}

void add_scaled_bound(Bound *bound, const Instance *instance, double scale, double scaled,
                      double cutoff)
{
    const double proven = capped(scaled, cutoff) / scale * (1 - 1e-12);
    bound->value = fmax(bound->value, instance->is_integral ? ceil(proven - 1e-9) : proven);
    bound->is_exhausted |= scaled >= cutoff;
}

// One more centre would save about half the cost of a group, or else that of a whole row; at these
// duals each centre of the plan saves just that.
void guess_duals(const Instance *instance, const Plan *plan, double scale, double *duals,
                 double *step_scales)
{
    Buckets groups = buckets_of(plan->group_of, instance->rows, instance->k);
    const double served =
        fmax((double)instance->rows - (double)instance->k, (double)instance->rows / 20);
    double *distances = NEW(double, instance->rows);
    for (size_t g = 0; g < instance->k; g++) {
        const size_t *members = bucket_members(&groups, g), count = bucket_size(&groups, g);
        if (count == 0)
            continue;
        const double cost = measure_group(instance, members, count, plan->centers[g], distances);
        const double saving =
            fmax(fmax(cost / 2, plan->objective / served), fee_of(instance, plan->centers[g]));
        double weight = 1e-300;
        for (size_t m = 0; m < count; m++)
            weight += instance->weights[members[m]];
        for (size_t m = 0; m < count; m++) {
            const size_t row = members[m];
            const double share = scale * saving * instance->weights[row] / weight;
            duals[row] = scale * cost_at(instance, row, distances[m]) + share;
            step_scales[row] = share + 0.3;
        }
    }
    buckets_free(&groups);
    free(distances);
}
