#include "search.h"

#include "climb.h"
#include "deviation.h"
#include "memory.h"
#include "menu.h"
#include "pipeline.h"
#include "relax.h"
#include "scout.h"
#include "swap.h"
#include "tree.h"

#include <math.h>
#include <stdio.h>
double knob(const char *name, double value);
static double t0;
#define TRACE(what)                                                                                \
    if (knob("TRACE", 0))                                                                          \
    fprintf(stderr, "%.3f %s: best %.3f bound %.3f local %.3f toll %.4f core %zu\n",               \
            clock_seconds() - t0, what, search->best->deviation, search->bound,                    \
            search->core_bound, search->core.toll, search->core.lots.count)

enum { FIRST_CORE = 256, CHAINS = 8, MOST_TOLLS = 12 };

// Work counts in passes over the branches, each of which takes about 0.1 microseconds per 1,000.
static const double DEFAULT_WORK = 3e7, MOST_CORE_BYTES = 6e7;

typedef struct {
    const Problem *problem;
    const Budget *budget;
    Rng rng;
    double work; // for each stage
    Core core;
    size_t *set, count; // the best lots of the core at its toll
    float *bids;
    Lots all;           // the whole space, if it is small enough to rate
    Dictionary offered; // the sets whose best plan is known
    Plan *best;
    double bound, core_bound; // the second is for plans from the core only
} Search;

static double cutoff(const Search *search)
{
    return cutoff_of(search->problem, search->best);
}

static bool is_over(const Search *search)
{
    if (search->budget->progress)
        search->budget->progress(search->best->deviation,
                                 fmin(search->bound, search->best->deviation));
    return search->bound >= cutoff(search) || budget_is_spent(search->budget);
}

// Finds the best plan with these lots of the core, unless that is known or cannot help.
static void offer(Search *search, const size_t *set)
{
    const Core *core = &search->core;
    uint64_t key = 0;
    for (size_t place = 0; place < search->count; place++) {
        uint64_t hash = 0;
        for (size_t s = 0; s < search->problem->sizes; s++)
            hash = scramble(hash + lot_at(&core->lots, set[place])[s] + 1);
        key += hash;
    }
    const size_t known = search->offered.count;
    if (tolled_value(core, set, search->count) < cutoff(search) &&
        dictionary_add(&search->offered, (Text){(const char *)&key, sizeof key}) == known)
        try_lots(core, set, search->count, cutoff(search), search->budget, search->best,
                 &(double){0});
}

typedef struct {
    const Search *search;
    double work;
    size_t *sets;
    Rng rngs[CHAINS];
    double values[CHAINS];
} Chains;

static void follow_chains(void *context, size_t begin, size_t end)
{
    Chains *chains = context;
    const Search *search = chains->search;
    for (size_t c = begin; c < end; c++)
        chains->values[c] =
            improve_set(&search->core, chains->sets + c * search->count, search->count,
                        chains->work, &chains->rngs[c], search->budget);
}

static void swap_lots(Search *search, double work)
{
    const size_t count = search->count;
    Chains chains = {.search = search, .work = work / CHAINS, .sets = NEW(size_t, CHAINS * count)};
    for (size_t c = 0; c < CHAINS; c++) {
        chains.rngs[c] = rng_fork(&search->rng);
        COPY(chains.sets + c * count, search->set, count);
    }
    parallel_for(CHAINS, 1, search->budget->threads, follow_chains, &chains);
    size_t best = 0;
    for (size_t c = 1; c < CHAINS; c++)
        best = chains.values[c] < chains.values[best] ? c : best;
    COPY(search->set, chains.sets + best * count, count);
    for (size_t c = 0; c < CHAINS; c++)
        offer(search, chains.sets + (best + c) % CHAINS * count);
    free(chains.sets);
}

static Response response_of_set(const Search *search)
{
    Lot *lots = NEW(Lot, search->count);
    for (size_t place = 0; place < search->count; place++)
        lots[place] = lot_at(&search->core.lots, search->set[place]);
    Menu menu = new_menu(search->problem, lots, search->count, NULL);
    Choice choice = new_choice(search->problem);
    const Response response = choose_cheapest(&menu, search->core.toll, &choice);
    choice_free(&choice);
    menu_free(&menu);
    free(lots);
    return response;
}

// Adds to the bids this many times each branch's cost with the set.
static void shift_bids(Search *search, const size_t *set, float times)
{
    float *least = NEW_ALIGNED(float, search->problem->stride);
    least_among(&search->core, set, search->count, least);
    for (size_t b = 0; b < search->problem->branches; b++)
        search->bids[b] += times * least[b];
    free(least);
}

// Finds the toll at which the best set of the core just meets the total.
static void tune_toll(Search *search)
{
    Core *core = &search->core;
    size_t *before = CLONE(search->set, search->count);
    shift_bids(search, before, -1);
    TollSearch tolls = {.total = search->problem->rules.total};
    do {
        if (tolls.toll != core->toll)
            core_set_toll(core, tolls.toll, search->set, search->count);
        improve_set(core, search->set, search->count, 0, &search->rng, search->budget);
    } while (tolls.steps < MOST_TOLLS && !budget_is_spent(search->budget) &&
             next_toll(&tolls, response_of_set(search), 1e-5));
    offer(search, search->set);
    shift_bids(search, before, 1);
    free(before);
}

// Raises the bids, and tries the lots that they favour. Returns the core's lots by their savings.
static void raise_bids(Search *search, size_t steps, Lots *favoured, size_t most)
{
    const Core *core = &search->core;
    if (core->lots.count <= search->problem->rules.k)
        return;
    Node node = root_node(core, search->bids);
    Ascent ascent = new_ascent(core, search->budget);
    ascend(&ascent, &node, cutoff(search), steps);
    COPY(search->bids, node.bids, search->problem->stride);
    search->core_bound = node.bound;
    for (size_t l = 0; l < core->lots.count; l++)
        ascent.savings[l].key -= 1e9 * ascent.shares[ascent.savings[l].index] *
                                 (ascent.shares[ascent.savings[l].index] > 0.02);
    sort_ranked(ascent.savings, core->lots.count);
    for (size_t l = 0; l < MIN(most, core->lots.count); l++)
        add_lot(favoured, lot_at(&core->lots, ascent.savings[l].index), search->problem->sizes);
    for (size_t place = 0; place < search->count; place++)
        node.lots[place] = ascent.savings[place].index;
    if (improve_set(core, node.lots, search->count, 0, &search->rng, search->budget) <
        tolled_value(core, search->set, search->count))
        COPY(search->set, node.lots, search->count);
    offer(search, node.lots);
    ascent_free(&ascent);
    node_free(&node);
}

// The set's lots and the plan's always stay.
static void replace_core(Search *search, Lots lots)
{
    const size_t sizes = search->problem->sizes;
    for (size_t place = 0; place < search->count; place++)
        search->set[place] = add_lot(&lots, lot_at(&search->core.lots, search->set[place]), sizes);
    for (size_t l = 0; l < search->best->lots.count; l++)
        add_lot(&lots, lot_at(&search->best->lots, l), sizes);
    core_set_lots(&search->core, lots);
    const size_t wanted = MIN(search->problem->rules.k, lots.count);
    complete_set(&search->core, search->set, search->count, wanted);
    search->count = wanted;
}

// Lots in the proportions of single branches, or of a few together.
static void add_seeds(Search *search, size_t count, Lots *lots)
{
    const Problem *problem = search->problem;
    const Space *space = &problem->rules.space;
    size_t size_count = 0;
    int64_t *sizes = lot_sizes(space, &size_count);
    for (size_t seed = 0; seed < count; seed++) {
        double profile[MOST_SIZES] = {0}, demand[MOST_SIZES];
        const size_t first = rng_below(&search->rng, problem->branches),
                     members = 1 + rng_below(&search->rng, 8);
        for (size_t b = first; b < MIN(first + members, problem->branches); b++) {
            demand_of(problem, b, demand);
            for (size_t s = 0; s < problem->sizes; s++)
                profile[s] += demand[s];
        }
        const double multiplier =
            (double)MAX(problem->rules.multiplier.low, 1) + (double)rng_below(&search->rng, 3);
        const double ideal = problem->volumes[first] / multiplier;
        size_t size = 0;
        while (size + 1 < size_count && (double)sizes[size] < ideal)
            size++;
        uint8_t lot[MOST_SIZES];
        shape_lot(space, profile, sizes[seed % 4 ? size : rng_below(&search->rng, size_count)],
                  lot);
        if (is_usable(problem, lot))
            add_lot(lots, lot, problem->sizes);
    }
    free(sizes);
}

// The k best savings, if no other lot saves more than `beyond`.
static double best_savings(const Ranked *savings, size_t count, size_t k, double beyond)
{
    double sum = 0;
    for (size_t l = 0; l < k; l++)
        sum += fmax(fmax(l < count ? -savings[l].key : 0, beyond), 0);
    return sum;
}

static void raise_bound(Search *search, double bound)
{
    search->bound = MAX(search->bound, bound);
}

// For each lot of the set, what is best in its place.
static void climb_from_set(Search *search, Lots *found)
{
    const Problem *problem = search->problem;
    float *others = NEW_ALIGNED(float, problem->stride);
    for (size_t place = 0; place < search->count && search->count > 1; place++) {
        const size_t lot = search->set[place];
        search->set[place] = search->set[place ? 0 : 1];
        least_among(&search->core, search->set, search->count, others);
        search->set[place] = lot;
        Market market = market_of(&search->core, others);
        Lots start = {0};
        add_lot(&start, lot_at(&search->core.lots, lot), problem->sizes);
        climb_from(&market, &start, search->budget, found);
        dictionary_free(&start);
        free(market.bids);
    }
    free(others);
}

// Column generation: adds the lots that save most. Returns the bound as far as they are known.
static double grow_core(Search *search, Lots *favoured)
{
    const Problem *problem = search->problem;
    const size_t k = problem->rules.k;
    Market market = market_of(&search->core, search->bids);
    Lots climbed = {0},
         lots = list_lots(&(Space){.sizes = problem->sizes, .list = &search->core.lots});
    if (search->all.count == 0) {
        add_seeds(search, (size_t)knob("SEEDS", 8), favoured);
        climb_from(&market, favoured, search->budget, &climbed);
        climb_from_set(search, &lots);
    }
    const Lots *candidates = search->all.count ? &search->all : &climbed;
    Ranked *savings = rate_lots(&market, candidates, search->budget);
    const double bound = market.offset - best_savings(savings, candidates->count, k, 0);
    if (search->all.count)
        raise_bound(search, bound);
    const size_t limit = lots.count + (size_t)knob("ADDED", 100) + 2 * k;
    for (size_t l = 0; l < candidates->count && lots.count < limit && isfinite(savings[l].key); l++)
        add_lot(&lots, lot_at(candidates, savings[l].index), problem->sizes);
    replace_core(search, lots);
    dictionary_free(&climbed);
    free(savings);
    free(market.bids);
    return bound;
}

static void settle_core(Search *search, size_t rounds)
{
    const size_t k = search->problem->rules.k;
    for (size_t round = 0; round < rounds && !is_over(search); round++) {
        Lots favoured = {0};
        tune_toll(search);
        TRACE("toll");
        swap_lots(search, knob("KICKS", 10) * (double)(search->count * search->core.lots.count));
        TRACE("swap");
        raise_bids(search, (size_t)knob("ROOT", 150), &favoured, 2 * k + 8);
        TRACE("bids");
        const bool is_whole = search->all.count > 0 && search->all.count <= FIRST_CORE;
        const double bound = is_whole ? search->core_bound : grow_core(search, &favoured);
        dictionary_free(&favoured);
        if (knob("TRACE", 0))
            fprintf(stderr, "  priced %.3f\n", bound);
        if (search->core_bound - bound <=
            knob("SETTLED", 0.1) * fmax(cutoff(search) - bound, 1e-4 * cutoff(search)))
            break;
    }
}

// Leaves in the core the lots that could be in a better plan, as far as there is room, and looks
// at all plans from them.
static void prove(Search *search)
{
    const Problem *problem = search->problem;
    const size_t k = problem->rules.k;
    const size_t most = MAX(
        (size_t)(MOST_CORE_BYTES * search->work / DEFAULT_WORK / sizeof(float)) / problem->stride,
        FIRST_CORE + 4 * k);
    Market market = market_of(&search->core, search->bids);
    Lots scouted = {0};
    double beyond = -INFINITY;
    if (search->all.count == 0) {
        scouted = list_lots(&(Space){.sizes = problem->sizes, .list = &search->core.lots});
        Ranked *savings = rate_lots(&market, &scouted, search->budget);
        const double floor =
            market.offset - best_savings(savings, scouted.count, k - 1, 0) - cutoff(search);
        const Budget half = budget_share(search->budget, 0.5);
        beyond = scout_lots(&market, floor * (1 - 1e-9), most, search->work * knob("SCOUT", 1),
                            &half, &scouted);
        free(savings);
    }
    const Lots *candidates = search->all.count ? &search->all : &scouted;
    Ranked *savings = rate_lots(&market, candidates, search->budget);
    raise_bound(search, market.offset - best_savings(savings, candidates->count, k, beyond));
    const double rest = market.offset - best_savings(savings, candidates->count, k - 1, beyond);
    TRACE("rated");
    if (!is_over(search)) {
        Lots lots = {0};
        size_t l = 0;
        for (; l < MIN(candidates->count, most) && rest + savings[l].key < cutoff(search); l++)
            add_lot(&lots, lot_at(candidates, savings[l].index), problem->sizes);
        const double outside =
            rest - fmax(beyond, l < candidates->count ? -savings[l].key : -INFINITY);
        replace_core(search, lots);
        swap_lots(search, knob("KICKS", 10) * (double)(search->count * search->core.lots.count));
        TRACE("listed");
        const double inside = explore_core(&search->core, search->bids,
                                           search->work * (outside >= cutoff(search) ? 1 : 0.2),
                                           search->budget, search->best);
        raise_bound(search, MIN(inside, outside));
        TRACE("tree");
    }
    dictionary_free(&scouted);
    free(savings);
    free(market.bids);
}

static void list_space(Search *search)
{
    const Space *space = &search->problem->rules.space;
    if (search->all.count == 0 && (space->list || count_lots(space) <= FIRST_CORE ||
                                   count_lots(space) * fitting_work(search->problem) <
                                       fmin(search->work * knob("LIST", 0.1), 1e9)))
        search->all = list_lots(space);
}

static void begin(Search *search, const Lots *hints)
{
    const Problem *problem = search->problem;
    Core *core = &search->core;
    for (; search->count < search->best->lots.count; search->count++)
        search->set[search->count] =
            add_lot(&core->lots, lot_at(&search->best->lots, search->count), problem->sizes);
    const bool is_small = search->all.count > 0 && search->all.count <= FIRST_CORE;
    const Lots *given = is_small ? &search->all : hints;
    for (size_t l = 0; l < given->count; l++)
        if (is_usable(problem, lot_at(given, l)))
            add_lot(&core->lots, lot_at(given, l), problem->sizes);
    if (!is_small)
        add_seeds(search, 100 + 2 * problem->rules.k, &core->lots);
    core_set_toll(core, 0, search->set, search->count);
    const size_t wanted = MIN(problem->rules.k, core->lots.count);
    complete_set(core, search->set, search->count, wanted);
    search->count = wanted;
    improve_set(core, search->set, search->count, 0, &search->rng, search->budget);
    shift_bids(search, search->set, 1);
    offer(search, search->set);
}

double search_lots(const Problem *problem, const Lots *hints, const Budget *budget, Plan *best)
{
    t0 = clock_seconds();
    Search state = {.problem = problem,
                    .budget = budget,
                    .rng = rng_seeded(budget->seed),
                    .work = DEFAULT_WORK * budget->effort * fmin(1, 4000 / (double)problem->stride),
                    .core = new_core(problem, budget->threads),
                    .set = NEW(size_t, problem->rules.k),
                    .bids = NEW_ALIGNED(float, problem->stride),
                    .best = best},
           *search = &state;
    list_space(search);
    begin(search, hints);
    TRACE("begun");
    for (; !is_over(search); search->work *= 4) {
        list_space(search);
        settle_core(search, (size_t)knob("ROUNDS", 12));
        if (!is_over(search))
            prove(search);
        if (!is_over(search))
            swap_lots(search, search->work / 8);
        TRACE("end");
        if (!budget->is_exact && !budget_is_timed(budget))
            break;
    }
    const double bound = search->bound >= cutoff(search) ? best->deviation : search->bound;
    core_free(&search->core);
    dictionary_free(&search->all);
    dictionary_free(&search->offered);
    free(search->set);
    free(search->bids);
    return bound;
}
