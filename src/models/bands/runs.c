#include "runs.h"

#include "base/memory.h"
#include "bisection.h"
#include "lagrangian.h"
#include "parameters.h"

#include <math.h>

typedef struct {
    DynamicProgram program;
    const Budget *budget;
    size_t k;
    double dual;
    Breaks found;
    Banding best;
} Search;

// Takes the breaks that were found if they need no more offset than the best.
static void offer(Search *search)
{
    const Breaks *breaks = &search->found;
    ASSERT(breaks->count == 0 || (breaks->count <= search->k &&
                                  breaks->ends[breaks->count - 1] == search->program.line->places));
    Band *bands = NEW(Band, breaks->count);
    for (size_t b = 0; b < breaks->count; b++)
        bands[b] = band_of(search->program.line, breaks, b);
    const double offset = least_offset(search->program.rules, bands, breaks->count);
    if (breaks->count > 0 && offset <= search->best.offset) {
        search->best.offset = offset;
        breaks_copy(&search->best.breaks, breaks);
    }
    free(bands);
}

// Makes each band as long as the offset allows, whatever the target and --bounded. False if that
// takes more than k.
static bool cover(const Search *search, double offset, Breaks *breaks)
{
    const Line *line = search->program.line;
    const PriceRules *rules = search->program.rules;
    size_t end = 0;
    for (size_t count = 0; count < search->k && end < line->places; count++) {
        const double top =
            highest_for(rules, line->prices[end], limits_at(line->limits, end), offset);
        const size_t begin = end;
        for (size_t beyond = line->places; end < beyond;) {
            const size_t middle = (end + beyond) / 2;
            if (lowest_for(rules, line->prices[middle], limits_at(line->limits, middle), offset) <=
                top)
                end = middle + 1;
            else
                beyond = middle;
        }
        if (end == begin)
            return false;
        if (breaks)
            breaks_add(breaks, end);
    }
    return end == line->places;
}

static bool can_cover(const void *context, double offset)
{
    return cover(context, offset, NULL);
}

// Afterwards the best plan is within the offset, or none is, or the budget is spent.
static bool probe(void *context, double offset)
{
    Search *search = context;
    DynamicProgram *program = &search->program;
    const double goal = program->rules->target - REVENUE_NOISE * fabs(program->rules->target);
    program_set_offset(program, offset);
    search->found.count = 0;
    const Yield yield =
        search_band_dual(program, search->k, goal, &search->dual, search->budget, &search->found);
    offer(search);
    const bool is_open =
        yield.bound >= goal && !(yield.revenue >= yield.bound - REVENUE_NOISE * fabs(yield.bound));
    if (is_open && search->best.offset > offset && !budget_is_spent(search->budget)) {
        best_with_count(program, search->k, search->budget, &search->found);
        offer(search);
    }
    return true;
}

// Unless rows have limits, one band at any offset reaches every target that can be reached.
static Search search_start(const Line *line, const PriceRules *rules, size_t k,
                           const Budget *budget)
{
    ASSERT(isinf(rules->cap));
    Search search = {.program = program_new(line, rules),
                     .budget = budget,
                     .k = MIN(k, line->places),
                     .best.offset = INFINITY};
    breaks_add(&search.found, line->places);
    offer(&search);
    return search;
}

static Banding search_end(Search *search)
{
    program_free(&search->program);
    free(search->found.ends);
    return search->best;
}

Banding best_bands(const Line *line, const PriceRules *rules, size_t k, const Budget *budget)
{
    Search search = search_start(line, rules, k, budget);
    const bool is_hopeless = isinf(search.best.offset) && !line->limits;
    search.best.bound = search.best.root_bound =
        is_hopeless ? INFINITY : least_passing(can_cover, &search);
    if (isinf(search.best.bound))
        return search_end(&search);
    search.found.count = 0;
    cover(&search, search.best.bound, &search.found);
    offer(&search);
    const bool cover_is_best = search.best.offset <= search.best.bound;
    bisect_offset(&search.best.offset, &search.best.bound, probe, &search, budget);
    // Of equal plans, the one with the most revenue at its top prices has narrow bands where the
    // weight is, and so moves the prices that matter least.
    if (cover_is_best && search.found.count < line->places) {
        program_set_offset(&search.program, search.best.offset);
        search_band_dual(&search.program, search.k, NO_GOAL, &search.dual, budget, &search.found);
        offer(&search);
    }
    return search_end(&search);
}

double most_revenue(const Line *line, const PriceRules *rules, size_t k, double offset,
                    const Budget *budget)
{
    DynamicProgram program = program_new(line, rules);
    Breaks breaks = {0};
    program_set_offset(&program, offset);
    const Yield yield =
        search_band_dual(&program, MIN(k, line->places), NO_GOAL, &(double){0}, budget, &breaks);
    program_free(&program);
    free(breaks.ends);
    return yield.bound;
}

double with_binary_slack(const PriceRules *rules, double dearest, double offset)
{
    return offset + 0x1p-51 * (offset + (rules->is_relative ? 1 : dearest));
}

Banding fewest_bands(const Line *line, const PriceRules *rules, double offset, const Budget *budget)
{
    Search search = search_start(line, rules, line->places, budget);
    Banding fewest = {.offset = INFINITY};
    const double limit = with_binary_slack(rules, line->prices[line->places - 1], offset);
    const Budget endless = {.deadline = INFINITY};
    search.budget = &endless;
    for (size_t too_few = 0, enough = line->places + 1;
         too_few + 1 < enough && !(budget_is_spent(budget) && fewest.breaks.count);) {
        search.k =
            fewest.breaks.count ? MIN((too_few + enough) / 2, 2 * too_few + 1) : line->places;
        search.best.offset = INFINITY;
        if (can_cover(&search, limit))
            probe(&search, limit);
        if (search.best.offset <= limit) {
            fewest.offset = search.best.offset;
            breaks_copy(&fewest.breaks, &search.best.breaks);
            enough = fewest.breaks.count;
        } else {
            too_few = search.k;
        }
    }
    free(search_end(&search).breaks.ends);
    return fewest;
}
