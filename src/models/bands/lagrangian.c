#include "lagrangian.h"

#include "base/memory.h"

#include <math.h>

typedef struct {
    Breaks breaks;
    double revenue;
} Side;

// Where a band of one plan lies within one of the other, the two can trade tails. Revenue is Monge
// without --bounded, so two best plans give a best plan of any count between theirs (Aggarwal,
// Schieber and Tokuyama, 1994).
static void splice(const Breaks *many, const Breaks *few, size_t k, Breaks *joined)
{
    const size_t shift = k - few->count;
    size_t band = 0;
    while (many->ends[band + shift] > few->ends[band])
        band++;
    joined->count = 0;
    for (size_t b = 0; b < k; b++)
        breaks_add(joined, b < band + shift ? many->ends[b] : few->ends[b - shift]);
}

static void keep_richer(Yield *yield, Breaks *breaks, const Breaks *found, double revenue)
{
    if (revenue <= yield->revenue)
        return;
    yield->revenue = revenue;
    breaks_copy(breaks, found);
}

// The dual gallops until there are plans on both sides of k, and then goes to where they break
// even.
Yield search_band_dual(DynamicProgram *program, size_t k, double goal, double *dual,
                       const Budget *budget, Breaks *breaks)
{
    const size_t places = program->line->places;
    const double dearest = MAX(program->tops[places - 1], -program->tops[0]);
    if (isinf(dearest))
        return (Yield){-INFINITY, -INFINITY};
    const double most = MAX(dearest * (program->marks[places] - program->marks[0]), 1e-100);
    Yield yield = {-INFINITY, INFINITY};
    Side many = {0}, few = {0}, found = {0};
    double stride = *dual > 0 ? 1.03 : 4, trial = *dual > 0 ? *dual : most / (double)(k * k) / 4;
    trial = k >= places ? 0 : trial;
    while (yield.bound >= goal && !budget_is_spent(budget)) {
        found.revenue = best_with_dual(program, trial, &found.breaks);
        const size_t count = found.breaks.count;
        const bool is_bracketed = many.breaks.count && few.breaks.count;
        yield.bound = MIN(yield.bound, found.revenue + trial * ((double)k - (double)count));
        *dual = trial > 0 ? trial : *dual;
        if (count <= k)
            keep_richer(&yield, breaks, &found.breaks, found.revenue);
        if (count > k && trial > 2 * most)
            yield.bound = -INFINITY;
        if (yield.bound <= yield.revenue)
            break;
        if (is_bracketed && (count >= many.breaks.count || count <= few.breaks.count)) {
            splice(&many.breaks, &few.breaks, k, &found.breaks);
            keep_richer(&yield, breaks, &found.breaks, revenue_of(program, &found.breaks));
            break;
        }
        Side *side = count > k ? &many : &few;
        const Side older = *side;
        *side = found;
        found = older;
        if (many.breaks.count && few.breaks.count)
            trial =
                MAX(many.revenue - few.revenue, 0) / (double)(many.breaks.count - few.breaks.count);
        else if (count > k)
            trial = stride > 1e12 ? 4 * most : MIN(trial * stride, 4 * most);
        else
            trial = stride > 1e3 ? 0 : trial / stride;
        stride *= stride;
    }
    FREE_ALL(many.breaks.ends, few.breaks.ends, found.breaks.ends);
    return yield;
}
