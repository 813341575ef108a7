#include "outcome.h"

#include <math.h>

Outcome blank_outcome(int digits)
{
    const Writer writer = {.digits = digits};
    return (Outcome){.objective = NAN,
                     .bound = NAN,
                     .start_objective = NAN,
                     .plan = writer,
                     .groups = writer,
                     .summary = writer};
}

void outcome_free(Outcome *outcome)
{
    free(outcome->group);
    buffer_free(&outcome->reason);
    buffer_free(&outcome->warning);
    buffer_free(&outcome->plan.text);
    buffer_free(&outcome->groups.text);
    buffer_free(&outcome->summary.text);
}

const char *status_name(Status status)
{
    static const char *const NAMES[] = {"unknown", "infeasible", "feasible", "optimal"};
    return NAMES[status];
}

const char *more_search(const Budget *budget)
{
    if (!budget->is_exact)
        return ", or try --exact";
    return budget_is_spent(budget) ? ", or allow more time" : "";
}
