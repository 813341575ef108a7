#include "plan.h"

#include "base/memory.h"
#include "measure.h"

#include <math.h>

static const double ESTIMATE_ERROR = 0.02;

bool keep_if_better(const Instance *instance, Plan *plan, const Label *labels, size_t threads)
{
    const double objective = objective_of(instance, labels, threads);
    // What a search returns is better unless an estimate clearly says otherwise.
    const double doubt = instance->is_estimated ? ESTIMATE_ERROR * plan->objective : 0;
    // Of two plans with unreachable pairs, the later has been searched for fewer.
    if (badness(instance, objective) >= badness(instance, plan->objective) + doubt &&
        isfinite(plan->objective))
        return false;
    COPY(plan->labels, labels, instance->rows);
    plan->objective = objective;
    return true;
}
