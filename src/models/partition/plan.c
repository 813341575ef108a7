#include "plan.h"

#include "base/memory.h"
#include "measure.h"

#include <math.h>

bool keep_if_better(const Instance *instance, Plan *plan, const Label *labels, size_t threads)
{
    const double objective = objective_of(instance, labels, threads);
    // Of two plans with unreachable pairs, the later has been searched for fewer.
    if (badness(instance, objective) >= badness(instance, plan->objective) &&
        isfinite(plan->objective))
        return false;
    COPY(plan->labels, labels, instance->rows);
    plan->objective = objective;
    return true;
}
