#include "bisection.h"

// Each plan tells its own least offset, so a probe just under the best one either proves it or
// leaps ahead. Every other probe halves the interval, in case the leaps are short.
void bisect_offset(const double *best, double *bound, Probe *probe, void *context,
                   const Budget *budget)
{
    double failed = *bound;
    for (size_t round = 0; failed < just_under(*best); round++) {
        const double under = just_under(*best);
        const double offset = round == 0 ? failed : round % 2 ? under : (failed + under) / 2;
        const bool is_exact = probe(context, offset);
        if (budget_is_spent(budget))
            return;
        if (*best > offset) {
            failed = offset;
            *bound = is_exact ? offset : *bound;
        }
        show_progress_of(budget, isinf(*best) ? NAN : *best, *bound);
    }
    if (*bound >= just_under(*best))
        *bound = *best;
}
