#include "knapsack.h"

// The first core's size, which doubles; the steps of all searches; and the most blocks that a
// choice may have for a search to be worth while.
enum { FIRST_CORE = 10, LARGEST_CORE = 160, MOST_STEPS = 4000, LARGEST_CHOICE = 60 };

RuledKnapsack new_ruled_knapsack(const RuledProblem *problem, const double *amounts,
                                 size_t dualized)
{
    const size_t count = problem->block_count, resources = problem->resource_count;
    return (RuledKnapsack){.problem = problem,
                           .dualized = dualized,
                           .amounts = amounts,
                           .candidates = NEW(Candidate, count),
                           .chosen = NEW(uint32_t, count),
                           .spans = NEW(Span, resources),
                           .order = NEW(Ranked, count),
                           .loads = NEW(double, resources),
                           .rests = NEW(double, resources),
                           .is_taken = NEW(bool, count),
                           .is_best = NEW(bool, count)};
}

void ruled_knapsack_free(const RuledKnapsack *knapsack)
{
    FREE_ALL(knapsack->candidates, knapsack->chosen, knapsack->spans, knapsack->order,
             knapsack->heap.items, knapsack->loads, knapsack->rests, knapsack->is_taken,
             knapsack->is_best);
}

// False if a high limit is passed.
static inline bool add_uses(const RuledKnapsack *knapsack, double *totals, size_t block,
                            double sign)
{
    const Block *own = &knapsack->problem->blocks[block];
    bool fits = true;
    for (const Use *use = own->uses; use < own->uses + own->use_count; use++) {
        totals[use->resource] += sign * use->amount;
        fits &= totals[use->resource] <= knapsack->spans[use->resource].high;
    }
    return fits;
}

// What is left for the candidates. Those that cannot fit, or be of any use, go. False if the forced
// blocks do not fit.
static bool allow_for_forced(RuledKnapsack *knapsack)
{
    const size_t resources = knapsack->problem->resource_count;
    bool fits = true, has_lows = false;
    CLEAR(knapsack->loads, resources);
    for (size_t c = 0; c < knapsack->chosen_count; c++)
        fits &= add_uses(knapsack, knapsack->loads, knapsack->chosen[c], 1);
    for (size_t r = 0; r < resources; r++) {
        knapsack->spans[r] = (Span){knapsack->spans[r].low - knapsack->loads[r],
                                    knapsack->spans[r].high - knapsack->loads[r]};
        has_lows |= knapsack->spans[r].low > 0;
        fits &= knapsack->spans[r].low <= knapsack->spans[r].high;
    }
    size_t kept = 0;
    for (size_t c = 0; c < knapsack->count; c++) {
        const Block *block = &knapsack->problem->blocks[knapsack->candidates[c].block];
        bool is_of_use = has_lows || knapsack->candidates[c].cost < 0;
        for (size_t u = 0; u < block->use_count && is_of_use; u++)
            is_of_use = block->uses[u].amount <= knapsack->spans[block->uses[u].resource].high;
        if (is_of_use)
            knapsack->candidates[kept++] = knapsack->candidates[c];
    }
    knapsack->work += 3 * (double)(knapsack->count + resources);
    knapsack->count = kept;
    return fits;
}

static void shift_dual(RuledKnapsack *knapsack, size_t d, double change)
{
    const double *amounts = knapsack->amounts + d * knapsack->problem->block_count;
    for (Candidate *candidate = knapsack->candidates;
         candidate < knapsack->candidates + knapsack->count; candidate++)
        candidate->reduced += change * amounts[candidate->block];
}

// The best dual while the others stay: that of the critical block, as in Dantzig's bound. False if
// the low limit is out of reach.
static bool tune_dual(RuledKnapsack *knapsack, size_t d)
{
    const double *amounts = knapsack->amounts + d * knapsack->problem->block_count;
    const Span span = knapsack->spans[d];
    double load = 0, dual = 0;
    shift_dual(knapsack, d, -knapsack->duals[d]);
    for (const Candidate *candidate = knapsack->candidates;
         candidate < knapsack->candidates + knapsack->count; candidate++)
        load += candidate->reduced < 0 ? amounts[candidate->block] : 0;
    const bool is_over = load > span.high;
    double lack = beyond(span, load);
    knapsack->heap.count = 0;
    for (const Candidate *candidate = knapsack->candidates;
         lack > 0 && candidate < knapsack->candidates + knapsack->count; candidate++)
        if (amounts[candidate->block] > 0 && (candidate->reduced < 0) == is_over)
            heap_push(
                &knapsack->heap,
                (Ranked){fabs(candidate->reduced) / amounts[candidate->block], candidate->block});
    knapsack->work += 4 * (double)knapsack->count + 8 * (double)knapsack->heap.count;
    while (lack > 0 && knapsack->heap.count > 0) {
        const Ranked next = heap_pop(&knapsack->heap);
        lack -= amounts[next.index];
        dual = is_over ? next.key : -next.key;
        knapsack->work += 15;
    }
    knapsack->duals[d] = dual;
    shift_dual(knapsack, d, dual);
    return lack <= 0;
}

static double linear_bound(RuledKnapsack *knapsack)
{
    for (size_t c = 0; c < knapsack->count; c++)
        knapsack->candidates[c].reduced = knapsack->candidates[c].cost;
    for (size_t d = 0; d < knapsack->dualized; d++)
        shift_dual(knapsack, d, knapsack->duals[d]);
    for (size_t turn = 0; turn + 1 < 2 * knapsack->dualized; turn++)
        if (!tune_dual(knapsack, turn % knapsack->dualized))
            return INFINITY;
    double bound = 0;
    for (size_t c = 0; c < knapsack->count; c++)
        bound += MIN(knapsack->candidates[c].reduced, 0);
    for (size_t d = 0; d < knapsack->dualized; d++)
        bound -= knapsack->duals[d] *
                 (knapsack->duals[d] > 0 ? knapsack->spans[d].high : knapsack->spans[d].low);
    return bound;
}

typedef struct {
    RuledKnapsack *knapsack;
    double least; // by which a choice is dearer than the linear bound
    size_t size, steps;
    bool has_choice;
} CoreSearch;

// What the loads will cost for their distance from the limits, at least.
static inline double least_slack(const RuledKnapsack *knapsack)
{
    double cost = 0;
    for (size_t r = 0; r < knapsack->problem->sum_count; r++)
        if (knapsack->loads[r] + knapsack->rests[r] < knapsack->spans[r].low)
            return INFINITY;
    for (size_t d = 0; d < knapsack->dualized; d++) {
        const double dual = knapsack->duals[d];
        cost +=
            dual > 0
                ? dual * MAX(knapsack->spans[d].high - knapsack->loads[d] - knapsack->rests[d], 0)
                : -dual * MAX(knapsack->loads[d] - knapsack->spans[d].low, 0);
    }
    return cost;
}

// Decides the first so many of the order, the last one first.
static void search_core(CoreSearch *search, size_t left, double loss)
{
    RuledKnapsack *knapsack = search->knapsack;
    const double least = loss + least_slack(knapsack);
    if (least >= search->least || ++search->steps > MOST_STEPS)
        return;
    if (left == 0) {
        search->least = least;
        search->has_choice = true;
        for (size_t o = 0; o < search->size; o++)
            knapsack->is_best[knapsack->order[o].index] = knapsack->is_taken[o];
        return;
    }
    const Candidate *candidate = &knapsack->candidates[knapsack->order[left - 1].index];
    add_uses(knapsack, knapsack->rests, candidate->block, -1);
    for (size_t way = 0; way < 2; way++) {
        const bool is_taken = (candidate->reduced < 0) == (way == 0);
        const double further = loss + (double)way * fabs(candidate->reduced);
        if (further >= search->least)
            break;
        knapsack->is_taken[left - 1] = is_taken;
        if (!is_taken || add_uses(knapsack, knapsack->loads, candidate->block, 1))
            search_core(search, left - 1, further);
        if (is_taken)
            add_uses(knapsack, knapsack->loads, candidate->block, -1);
    }
    add_uses(knapsack, knapsack->rests, candidate->block, 1);
}

// By how much every choice is dearer than the linear bound, as far as ever larger cores can tell.
static double search_cores(RuledKnapsack *knapsack, double enough)
{
    const size_t sorted = MIN(knapsack->count, LARGEST_CORE + 1);
    for (size_t c = 0; c < knapsack->count; c++)
        knapsack->order[c] = (Ranked){fabs(knapsack->candidates[c].reduced), c};
    select_least(knapsack->order, knapsack->count, sorted);
    sort_ranked(knapsack->order, sorted);
    CoreSearch search = {.knapsack = knapsack};
    double proven = 0;
    for (size_t size = FIRST_CORE; size <= LARGEST_CORE && !search.has_choice && proven < enough;
         size *= 2) {
        search.size = MIN(size, knapsack->count);
        search.least = MIN(
            search.size < knapsack->count ? knapsack->order[search.size].key : INFINITY, enough);
        bool fits = true;
        CLEAR(knapsack->loads, knapsack->problem->resource_count);
        CLEAR(knapsack->rests, knapsack->problem->resource_count);
        for (size_t o = 0; o < knapsack->count; o++) {
            const Candidate *candidate = &knapsack->candidates[knapsack->order[o].index];
            if (o < search.size)
                add_uses(knapsack, knapsack->rests, candidate->block, 1);
            else if (candidate->reduced < 0)
                fits &= add_uses(knapsack, knapsack->loads, candidate->block, 1);
        }
        if (fits)
            search_core(&search, search.size, 0);
        if (search.steps > MOST_STEPS)
            break;
        proven = search.least;
    }
    knapsack->work += 15 * (double)(sorted + search.steps) + 5 * (double)knapsack->count;
    return proven;
}

double fill_ruled_knapsack(RuledKnapsack *knapsack, double ceiling)
{
    if (!allow_for_forced(knapsack))
        return INFINITY;
    double bound = linear_bound(knapsack);
    size_t taken = 0;
    for (size_t c = 0; c < knapsack->count; c++) {
        knapsack->is_best[c] = knapsack->candidates[c].reduced < 0;
        taken += knapsack->is_best[c];
    }
    if (bound < ceiling &&
        (taken <= LARGEST_CHOICE || knapsack->dualized < knapsack->problem->resource_count))
        bound += search_cores(knapsack, ceiling - bound);
    for (size_t c = 0; c < knapsack->count; c++)
        if (knapsack->is_best[c])
            knapsack->chosen[knapsack->chosen_count++] = knapsack->candidates[c].block;
    return bound;
}
