#include "scale.h"

#include <math.h>

// Costs are floats, and so a bound may fall short by this share.
static const double PRECISION = 3e-7;

double scale_for(const Problem *problem, const Plan *plan)
{
    return scalbn(1, -ilogb(plan->objective / (double)problem->rows));
}

bool is_outscaled(const Problem *problem, const Plan *plan, double scale)
{
    return scale * plan->objective < LEAST_SCALED * (double)problem->rows;
}

double cutoff_below(const Problem *problem, double scale, double objective)
{
    const double noise = PRECISION * objective;
    return scale * (objective - fmax(noise, problem->is_integral ? 1 - noise : 0));
}

double unscaled_bound(const Problem *problem, double scale, double bound)
{
    bound = bound / scale * (1 - 1e-12);
    return problem->is_integral ? ceil(bound - 1e-9) : bound;
}
