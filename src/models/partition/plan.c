#include "plan.h"

#include "base/memory.h"
#include "measure.h"

#include <math.h>

bool keep_if_better(const Problem *problem, Plan *plan, const Label *labels, size_t threads)
{
    const double objective = objective_of(problem, labels, threads);
    // Of two plans with unreachable pairs, the later has been searched for fewer.
    if (badness(problem, objective) >= badness(problem, plan->objective) &&
        isfinite(plan->objective))
        return false;
    COPY(plan->labels, labels, problem->rows);
    plan->objective = objective;
    return true;
}
