#include "subset_sum.h"

#include "base/memory.h"
#include "base/rng.h"
#include "base/sort.h"
#include "mirror.h"
#include "parameters.h"

// Of a price, or of a revenue.
typedef struct {
    double least, most;
} Span;

typedef struct {
    long double least, most;
} Sum;

// A band that might end at the piece at hand.
typedef struct {
    size_t begin;
    double weight;
    Span price;
} Candidate;

typedef struct {
    const SumProblem *problem;
    const Budget *budget;
    Span *as_first, *as_last; // for each piece, the prices of a band that it starts, and ends
    long double *marks;       // the weight before each piece
    // What the pieces before each can bring, for each number of bands; or in one layer, for any.
    Span *rests;
    bool has_layers;
    double noise, steps_left;
    Rng rng;
    bool is_shuffled;
    SumPlan *plan;
} Search;

static Span *rest_of(const Search *search, size_t bands, size_t end)
{
    return &search->rests[(search->has_layers ? bands : 0) * (search->problem->count + 1) + end];
}

// The prices are crossed if there are none.
static Candidate candidate_of(const Search *search, size_t begin, size_t end)
{
    const Span first = search->as_first[begin], last = search->as_last[end - 1];
    return (Candidate){begin,
                       (double)(search->marks[end] - search->marks[begin]),
                       {MAX(first.least, last.least), MIN(first.most, last.most)}};
}

static bool may_begin(const Search *search, size_t begin, size_t end)
{
    return (search->problem->may_join || begin + 1 == end) &&
           search->as_last[end - 1].least <= search->as_first[begin].most;
}

static void describe_pieces(Search *search, double offset)
{
    const PriceRules *rules = search->problem->rules;
    const Grid *grid = &rules->grid;
    for (size_t p = 0; p < search->problem->count; p++) {
        const Band piece = search->problem->pieces[p];
        search->as_first[p] = (Span){rules->is_bounded ? grid_ceiling(grid, piece.low) : -INFINITY,
                                     highest_for(rules, piece.low, piece.limits, offset)};
        search->as_last[p] =
            (Span){grid_ceiling(grid, lowest_for(rules, piece.high, piece.limits, offset)),
                   rules->is_bounded ? grid_floor(grid, piece.high) : INFINITY};
        search->marks[p + 1] = search->marks[p] + piece.weight;
    }
}

static void tabulate_rests(const Search *search)
{
    const SumProblem *problem = search->problem;
    for (size_t bands = 0; bands <= (search->has_layers ? problem->k : 0); bands++)
        for (size_t end = 1; end <= problem->count; end++) {
            const bool has_band = bands > 0 || !search->has_layers;
            Span rest = {INFINITY, -INFINITY};
            for (size_t begin = end; has_band && begin-- > 0 && may_begin(search, begin, end);) {
                const Candidate band = candidate_of(search, begin, end);
                const Span before = *rest_of(search, bands - 1, begin);
                if (band.price.least > band.price.most)
                    continue;
                rest.least = MIN(rest.least, before.least + band.weight * band.price.least);
                rest.most = MAX(rest.most, before.most + band.weight * band.price.most);
            }
            *rest_of(search, bands, end) = rest;
        }
}

static Sum with_band(Sum sum, double weight, Span price)
{
    return (Sum){sum.least + (long double)weight * price.least,
                 sum.most + (long double)weight * price.most};
}

// How far the revenues within reach are from missing the allowed ones; negative if they do.
static double margin_of(const Search *search, Sum sum, Span rest)
{
    const PriceRules *rules = search->problem->rules;
    return search->noise +
           (double)MIN(sum.most + rest.most - rules->target, rules->cap - sum.least - rest.least);
}

static bool descend(Search *search, size_t end, size_t bands, Sum sum, double dearest);

static bool try_price(Search *search, Candidate band, size_t end, size_t bands, Sum sum, Span price)
{
    const SumProblem *problem = search->problem;
    const bool is_discrete = grid_is_discrete(&problem->rules->grid);
    if (!descend(search, band.begin, bands - 1, with_band(sum, band.weight, price),
                 is_discrete && problem->in_order ? price.most : INFINITY))
        return false;
    Band found = joined_bands(problem->pieces[band.begin], problem->pieces[end - 1]);
    found.weight = band.weight;
    if (is_discrete && band.weight > 0)
        found.limits = (PriceLimits){price.least, price.most};
    search->plan->bands[search->plan->breaks.count] = found;
    breaks_add(&search->plan->breaks, end);
    return true;
}

// Off a grid, a band keeps all its prices open. On one, they are tried outwards from the price that
// leaves the rest the most room.
static bool try_band(Search *search, Candidate band, size_t end, size_t bands, Sum sum)
{
    const PriceRules *rules = search->problem->rules;
    const Grid *grid = &rules->grid;
    if (!grid_is_discrete(grid))
        return try_price(search, band, end, bands, sum, band.price);
    if (band.weight == 0)
        return try_price(search, band, end, bands, sum, (Span){band.price.most, band.price.most});
    const Span rest = *rest_of(search, bands - 1, band.begin);
    const double needed = (double)(rules->target - search->noise - sum.most - rest.most),
                 afforded = (double)(rules->cap + search->noise - sum.least - rest.least);
    const double least = MAX(band.price.least, needed / band.weight),
                 most = MIN(band.price.most, afforded / band.weight);
    const double share = search->is_shuffled ? rng_unit(&search->rng) : 0.5;
    const double ideal = (needed + share * (afforded - needed)) / band.weight;
    double down = grid_floor(grid, CLAMP(ideal, least, most)), up = grid_next(grid, down);
    while ((down >= least || up <= most) && search->steps_left > 0) {
        const bool goes_up = down < least || (up <= most && up - ideal < ideal - down);
        const double price = goes_up ? up : down;
        if (price >= least && price <= most &&
            try_price(search, band, end, bands, sum, (Span){price, price}))
            return true;
        up = goes_up ? grid_next(grid, up) : up;
        down = goes_up ? down : grid_floor(grid, nextafter(down, -INFINITY));
        search->steps_left--;
    }
    return false;
}

// Splits the pieces before `end` into at most so many bands, with no price above the dearest.
static bool descend(Search *search, size_t end, size_t bands, Sum sum, double dearest)
{
    const PriceRules *rules = search->problem->rules;
    if (end == 0)
        return meets_target(rules, sum.most) && meets_cap(rules, sum.least);
    size_t first = end, count = 0;
    while (bands > 0 && first > 0 && may_begin(search, first - 1, end))
        first--;
    search->steps_left -= (double)(end - first);
    Ranked *order = NEW(Ranked, end - first);
    for (size_t begin = first; begin < end; begin++) {
        Candidate band = candidate_of(search, begin, end);
        band.price.most = MIN(band.price.most, dearest);
        const double margin = margin_of(search, with_band(sum, band.weight, band.price),
                                        *rest_of(search, bands - 1, begin));
        if (band.price.least <= band.price.most && margin >= 0)
            order[count++] =
                (Ranked){-margin * (search->is_shuffled ? rng_unit(&search->rng) : 1), begin};
    }
    sort_ranked(order, count);
    bool is_found = false;
    for (size_t c = 0; c < count && !is_found && search->steps_left > 0; c++) {
        Candidate band = candidate_of(search, order[c].index, end);
        band.price.most = MIN(band.price.most, dearest);
        is_found = try_band(search, band, end, bands, sum);
    }
    free(order);
    return is_found;
}

// An early choice may doom all below it, so short tries come first, and then one long enough for a
// proof.
static void search_with_restarts(Search *search, double steps)
{
    const SumProblem *problem = search->problem;
    for (size_t try = 0; try <= SHORT_TRIES && !search->plan->is_exact; try++) {
        search->steps_left =
            (double)problem->count + steps / (try < SHORT_TRIES ? 2 * SHORT_TRIES : 2);
        search->is_shuffled = try > 0;
        search->plan->is_exact =
            descend(search, problem->count, problem->k, (Sum){0, 0}, INFINITY) ||
            search->steps_left > 0;
        if (budget_is_spent(search->budget))
            return;
    }
}

static SumPlan search_downwards(const SumProblem *problem, double offset, double steps,
                                const Budget *budget)
{
    const size_t count = problem->count, most_bands = MIN(problem->k, count);
    if (most_bands > MOST_BANDS_TO_FIT)
        return (SumPlan){0};
    SumPlan plan = {.bands = NEW(Band, most_bands)};
    const bool has_layers = problem->k < count;
    Search search = {.problem = problem,
                     .budget = budget,
                     .as_first = NEW(Span, count),
                     .as_last = NEW(Span, count),
                     .marks = NEW(long double, count + 1),
                     .rests = NEW(Span, (has_layers ? problem->k + 1 : 1) * (count + 1)),
                     .has_layers = has_layers,
                     .noise = REVENUE_NOISE * MAX(problem->rules->cap, -problem->rules->target),
                     .rng = rng_seeded(budget->seed),
                     .plan = &plan};
    describe_pieces(&search, offset);
    tabulate_rests(&search);
    search_with_restarts(&search, steps);
    if (problem->in_order)
        pass_on_limits(plan.bands, plan.breaks.count);
    FREE_ALL(search.as_first, search.as_last, search.marks, search.rests);
    return plan;
}

static void mirror_bands(Band *bands, size_t count)
{
    for (size_t a = 0, b = count; a < b--; a++) {
        const Band first = bands[a];
        bands[a] = mirrored_band(bands[b]);
        bands[b] = mirrored_band(first);
    }
}

static SumPlan search_upwards(const SumProblem *problem, double offset, double steps,
                              const Budget *budget)
{
    PriceRules rules = mirrored_rules(problem->rules);
    Band *pieces = CLONE(problem->pieces, problem->count);
    mirror_bands(pieces, problem->count);
    SumProblem image = *problem;
    image.rules = &rules;
    image.pieces = pieces;
    SumPlan plan = search_downwards(&image, offset, steps, budget);
    const Breaks found = plan.breaks;
    plan.breaks = (Breaks){0};
    for (size_t b = found.count; b-- > 0;)
        breaks_add(&plan.breaks, problem->count - (b > 0 ? found.ends[b - 1] : 0));
    mirror_bands(plan.bands, found.count);
    FREE_ALL(rules.grid.rungs, pieces, found.ends);
    return plan;
}

// A narrow range is hit by the last bands' small steps of revenue. On a ladder those are at the
// cheap end; with even steps they are where little is sold.
SumPlan search_subset_sum(const SumProblem *problem, double offset, double steps,
                          const Budget *budget)
{
    SumPlan plan = search_downwards(problem, offset, steps / 2, budget);
    if (plan.is_exact || budget_is_spent(budget))
        return plan;
    sum_plan_free(&plan);
    return search_upwards(problem, offset, steps / 2, budget);
}

void sum_plan_free(SumPlan *plan)
{
    FREE_ALL(plan->breaks.ends, plan->bands);
}
