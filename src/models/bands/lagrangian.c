#include "lagrangian.h"

#include "base/memory.h"

#include <math.h>

typedef struct {
    Cuts cuts;
    double revenue;
} Side;

// Where a band of one plan lies within one of the other, the two can trade tails. Revenue is Monge
// without --bounded, so two best plans give a best plan of any count between theirs (Aggarwal,
// Schieber and Tokuyama, 1994).
static void splice(const Cuts *many, const Cuts *few, size_t k, Cuts *joined)
{
    const size_t shift = k - few->count;
    size_t band = 0;
    while (many->ends[band + shift] > few->ends[band])
        band++;
    joined->count = 0;
    for (size_t b = 0; b < k; b++)
        cuts_add(joined, b < band + shift ? many->ends[b] : few->ends[b - shift]);
}

static void keep_richer(Yield *yield, Cuts *cuts, const Cuts *found, double revenue)
{
    if (revenue <= yield->revenue)
        return;
    yield->revenue = revenue;
    cuts_copy(cuts, found);
}

// The fee gallops until there are plans on both sides of k, and then goes to where they break even.
Yield search_fees(Program *program, size_t k, double goal, double *fee, const Budget *budget,
                  Cuts *cuts)
{
    const size_t places = program->line->places;
    const double most = MAX(program->tops[places - 1] * -program->marks[0], 1e-100);
    Yield yield = {-INFINITY, INFINITY};
    Side many = {0}, few = {0}, found = {0};
    double stride = *fee > 0 ? 1.03 : 4, trial = *fee > 0 ? *fee : most / (double)(k * k) / 4;
    trial = k >= places ? 0 : trial;
    while (yield.bound >= goal && !budget_is_spent(budget)) {
        found.revenue = best_with_fee(program, trial, &found.cuts);
        const size_t count = found.cuts.count;
        const bool is_bracketed = many.cuts.count && few.cuts.count;
        yield.bound = MIN(yield.bound, found.revenue + trial * ((double)k - (double)count));
        *fee = trial > 0 ? trial : *fee;
        if (count <= k)
            keep_richer(&yield, cuts, &found.cuts, found.revenue);
        if (count > k && trial > 2 * most)
            yield.bound = -INFINITY;
        if (yield.bound <= yield.revenue)
            break;
        if (is_bracketed && (count >= many.cuts.count || count <= few.cuts.count)) {
            splice(&many.cuts, &few.cuts, k, &found.cuts);
            keep_richer(&yield, cuts, &found.cuts, revenue_of(program, &found.cuts));
            break;
        }
        Side *side = count > k ? &many : &few;
        const Side older = *side;
        *side = found;
        found = older;
        if (many.cuts.count && few.cuts.count)
            trial = MAX(many.revenue - few.revenue, 0) / (double)(many.cuts.count - few.cuts.count);
        else if (count > k)
            trial = stride > 1e12 ? 4 * most : MIN(trial * stride, 4 * most);
        else
            trial = stride > 1e3 ? 0 : trial / stride;
        stride *= stride;
    }
    FREE_ALL(many.cuts.ends, few.cuts.ends, found.cuts.ends);
    return yield;
}
