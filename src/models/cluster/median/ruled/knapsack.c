#include "knapsack.h"

// The first core's size, which doubles; the steps of all searches; and the most blocks that a
// choice may have for a search to be worth while.
enum { FIRST_CORE = 10, LARGEST_CORE = 80, MOST_STEPS = 2500, LARGEST_CHOICE = 60 };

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
                           .is_best = NEW(bool, count)};
}

void ruled_knapsack_free(const RuledKnapsack *knapsack)
{
    FREE_ALL(knapsack->candidates, knapsack->chosen, knapsack->spans, knapsack->order,
             knapsack->heap.items, knapsack->loads, knapsack->is_best);
}

// Of the resources from this one on. False if a high limit is passed.
static inline bool add_uses(const RuledKnapsack *knapsack, size_t first, size_t block, double sign)
{
    const Block *own = &knapsack->problem->blocks[block];
    bool fits = true;
    for (size_t u = own->use_count; u-- > 0 && own->uses[u].resource >= first;) {
        const Use *use = &own->uses[u];
        knapsack->loads[use->resource] += sign * use->amount;
        fits &= knapsack->loads[use->resource] <= knapsack->spans[use->resource].high;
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
        fits &= add_uses(knapsack, 0, knapsack->chosen[c], 1);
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
    knapsack->work += 8 * (double)knapsack->count + 12 * (double)knapsack->heap.count;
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

// Only the dualised resources' low limits are kept.
typedef struct {
    const Candidate *candidate;
    double amounts[MOST_DUALIZED];
    double rests[MOST_DUALIZED]; // those of the items before it
    bool is_shy;                 // it uses other resources too
    bool is_taken;
} CoreItem;

typedef struct {
    RuledKnapsack *knapsack;
    CoreItem items[LARGEST_CORE]; // by rising |r|
    double least;                 // by which a choice is dearer than the linear bound
    size_t size, steps;
    bool has_choice;
} CoreSearch;

// What the loads will cost for their distance from the limits, at least, if no more than the rests
// can be added.
static inline double least_slack(const RuledKnapsack *knapsack, const double *loads,
                                 const double *rests)
{
    double cost = 0;
    for (size_t d = 0; d < knapsack->dualized; d++) {
        const Span span = knapsack->spans[d];
        const double dual = knapsack->duals[d], most = loads[d] + rests[d];
        if (most < span.low || loads[d] > span.high)
            return INFINITY;
        cost += dual > 0 ? dual * MAX(span.high - most, 0) : -dual * MAX(loads[d] - span.low, 0);
    }
    return cost;
}

static void keep_choice(CoreSearch *search, double loss)
{
    search->least = loss;
    search->has_choice = true;
    for (const CoreItem *item = search->items; item < search->items + search->size; item++)
        search->knapsack->is_best[item->candidate - search->knapsack->candidates] = item->is_taken;
}

// Decides this item and those before it.
static void search_core(CoreSearch *search, CoreItem *item, const double *loads, double loss)
{
    const RuledKnapsack *knapsack = search->knapsack;
    const Candidate *candidate = item->candidate;
    double more[MOST_DUALIZED];
    for (size_t d = 0; d < knapsack->dualized; d++)
        more[d] = loads[d] + item->amounts[d];
    search->steps++;
    for (size_t way = 0; way < 2 && search->steps <= MOST_STEPS; way++) {
        loss += way ? fabs(candidate->reduced) : 0;
        if (!(loss < search->least))
            return;
        item->is_taken = (candidate->reduced < 0) == (way == 0);
        const double least =
            loss + least_slack(knapsack, item->is_taken ? more : loads, item->rests);
        if (least >= search->least)
            continue;
        const bool is_noted = item->is_taken && item->is_shy,
                   fits = !is_noted || add_uses(knapsack, knapsack->dualized, candidate->block, 1);
        if (fits && item == search->items)
            keep_choice(search, least);
        else if (fits)
            search_core(search, item - 1, item->is_taken ? more : loads, loss);
        if (is_noted)
            add_uses(knapsack, knapsack->dualized, candidate->block, -1);
    }
}

static void widen_core(CoreSearch *search, size_t size)
{
    const RuledKnapsack *knapsack = search->knapsack;
    for (; search->size < size; search->size++) {
        CoreItem *item = &search->items[search->size];
        item->candidate = &knapsack->candidates[knapsack->order[search->size].index];
        const Block *block = &knapsack->problem->blocks[item->candidate->block];
        item->is_shy = block->use_count > 0 &&
                       block->uses[block->use_count - 1].resource >= knapsack->dualized;
        for (size_t d = 0; d < knapsack->dualized; d++) {
            item->amounts[d] =
                knapsack->amounts[d * knapsack->problem->block_count + item->candidate->block];
            item->rests[d] = search->size ? item[-1].rests[d] + item[-1].amounts[d] : 0;
        }
    }
}

// By how much every choice is dearer than the linear bound, as far as ever larger cores can tell.
static double search_cores(RuledKnapsack *knapsack, double enough)
{
    const size_t sorted = MIN(knapsack->count, LARGEST_CORE + 1);
    for (size_t c = 0; c < knapsack->count; c++)
        knapsack->order[c] = (Ranked){fabs(knapsack->candidates[c].reduced), c};
    select_least(knapsack->order, knapsack->count, sorted);
    sort_ranked(knapsack->order, sorted);
    CoreSearch search;
    search.knapsack = knapsack;
    search.size = search.steps = 0;
    search.has_choice = false;
    double proven = 0;
    for (size_t size = FIRST_CORE; size <= LARGEST_CORE && !search.has_choice && proven < enough;
         size *= 2) {
        widen_core(&search, MIN(size, knapsack->count));
        search.least = MIN(
            search.size < knapsack->count ? knapsack->order[search.size].key : INFINITY, enough);
        bool fits = true;
        CLEAR(knapsack->loads, knapsack->problem->resource_count);
        for (size_t o = search.size; o < knapsack->count; o++) {
            const Candidate *candidate = &knapsack->candidates[knapsack->order[o].index];
            fits &= candidate->reduced >= 0 || add_uses(knapsack, 0, candidate->block, 1);
        }
        if (fits)
            search_core(&search, search.items + search.size - 1, knapsack->loads, 0);
        if (search.steps > MOST_STEPS)
            break;
        proven = search.least;
    }
    knapsack->work += 30 * (double)sorted +
                      (12 + 5 * (double)knapsack->dualized) * (double)search.steps +
                      10 * (double)knapsack->count;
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
    if (bound < ceiling && knapsack->count > 0 &&
        (taken <= LARGEST_CHOICE || knapsack->dualized < knapsack->problem->resource_count))
        bound += search_cores(knapsack, ceiling - bound);
    for (size_t c = 0; c < knapsack->count; c++)
        if (knapsack->is_best[c])
            knapsack->chosen[knapsack->chosen_count++] = knapsack->candidates[c].block;
    return bound;
}
