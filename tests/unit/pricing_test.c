// The search for the group that gains most agrees with trying all, under any prices, cuts and
// rules.
#include "base/memory.h"
#include "expect.h"
#include "methods/colgen/cuts.h"
#include "methods/rng.h"
#include "models/partition/proof/colgen/pricing_dominance.h"
#include "models/partition/proof/colgen/pricing_exact.h"

#include <math.h>

enum { TRIALS = 800, LEVELS = 10, ROWS = 15, KINDS = 2, MOST_CUTS = 3 };

// In the plane, on a coarse grid with many ties, or with no shape and either sign.
static double *draw_costs(size_t shape, Rng *rng)
{
    double points[ROWS][2], *costs = NEW(double, (size_t)ROWS *ROWS);
    for (size_t i = 0; i < ROWS; i++) {
        for (size_t axis = 0; axis < 2; axis++)
            points[i][axis] = shape == 1 ? (double)rng_below(rng, 3) / 2 : rng_unit(rng);
        for (size_t j = 0; j < i; j++)
            costs[i * ROWS + j] = costs[j * ROWS + i] =
                shape == 2 ? rng_unit(rng) - 0.2
                           : hypot(points[i][0] - points[j][0], points[i][1] - points[j][1]);
    }
    return costs;
}

static Rules draw_rules(Rng *rng)
{
    Rules rules = no_rules(ROWS);
    for (size_t count = rng_below(rng, 4); count > 0; count--) {
        const uint32_t first = rules.leaders[rng_below(rng, ROWS)];
        const RowPair pair = {first, rules.leaders[rng_below(rng, ROWS)]};
        if (pair.first != pair.second && count > 1)
            join_leaders(&rules, ROWS, pair);
        else if (pair.first != pair.second)
            part_leaders(&rules, pair);
    }
    return rules;
}

static Pool draw_cuts(size_t largest, Rng *rng)
{
    Pool cuts = {0};
    for (size_t count = rng_below(rng, MOST_CUTS + 1); count > 0; count--) {
        size_t *order = new_sequence(ROWS);
        uint32_t rows[ROWS];
        rng_shuffle(rng, order, ROWS);
        for (size_t r = 0; r < ROWS; r++)
            rows[r] = (uint32_t)order[r];
        add_candidate(&cuts,
                      (Candidate){rows, largest * rng_below(rng, 2) + 1 + rng_below(rng, 4), 0, 0});
        free(order);
    }
    return cuts;
}

static bool keeps_rules(const Rules *rules, unsigned set)
{
    bool keeps = true;
    for (size_t row = 0; row < ROWS; row++)
        keeps = keeps && (set >> row & 1) == (set >> rules->leaders[row] & 1);
    for (size_t a = 0; a < rules->apart_count; a++)
        keeps = keeps && !(set >> rules->aparts[a].first & set >> rules->aparts[a].second & 1);
    return keeps;
}

static double gain_of(const Catalogue *catalogue, const Pricing *pricing, unsigned set)
{
    const size_t size = (size_t)__builtin_popcount(set);
    double gain = -INFINITY;
    for (size_t kind = 0; kind < catalogue->kinds; kind++)
        if (size >= catalogue->sizes[kind].least && size <= catalogue->sizes[kind].most)
            gain = fmax(gain, pricing->bonuses[kind]);
    if (isinf(gain) || !keeps_rules(pricing->rules, set))
        return -INFINITY;
    for (unsigned rest = set; rest; rest &= rest - 1) {
        const size_t row = (size_t)__builtin_ctz(rest);
        gain += pricing->prices[row];
        for (unsigned others = rest & (rest - 1); others; others &= others - 1)
            gain -= costs_from(catalogue->claim, row)[__builtin_ctz(others)];
    }
    for (size_t c = 0; c < pricing->cuts->count; c++) {
        const Candidate cut = candidate_at(pricing->cuts, c);
        size_t members = 0;
        for (size_t r = 0; r < cut.count; r++)
            members += set >> cut.rows[r] & 1;
        gain += pricing->prices[ROWS + c] *
                (double)overlap_beyond(members, cut.count, catalogue->claim->most);
    }
    return gain;
}

static bool can_be_bettered(const Market *market, unsigned set, unsigned rejects)
{
    const double gain = gain_of(market->catalogue, market->pricing, set);
    for (unsigned out = 0; out <= ROWS; out++)
        for (unsigned in = 0; in <= ROWS; in++)
            if (gain_of(market->catalogue, market->pricing,
                        (set & ~(1U << out)) | (rejects & 1U << in)) > gain)
                return true;
    return isinf(gain);
}

// A search often meets the best group before dominance could lose it, so this looks at one level.
// Returns whether anything was ruled out.
static bool test_dominance(Market *market, size_t number, Rng *rng)
{
    enum { APPLICANTS = 6 };
    int32_t lines[(ROWS + 2) * (ROWS + LINE_UNIT)];
    uint32_t rejected[ROWS];
    Ranked applicants[APPLICANTS];
    bool is_applying[ROWS] = {false};
    Hunt hunt = {.market = market,
                 .size = MIN(market->claim->least + number % 2, market->claim->most),
                 .rejects = rejected,
                 .lines = lines};
    Level level = {new_team(market), applicants, APPLICANTS, is_applying};
    const size_t members = MIN(hunt.size - 2 - rng_below(rng, 2), ROWS - APPLICANTS - 1);
    size_t *order = new_sequence(ROWS);
    unsigned team = 0, rejects = 0, applying = 0;
    rng_shuffle(rng, order, ROWS);
    for (size_t r = 0; r < ROWS; r++) {
        const uint32_t row = (uint32_t)order[r];
        if (r < APPLICANTS) {
            is_applying[applicants[r].index = row] = true;
            applying |= 1U << row;
        } else if (r < APPLICANTS + members) {
            enlist(market, &level.team, row);
            team |= 1U << row;
        } else if (!market->is_bound[row] && hunt.reject_count < 2) {
            rejects |= 1U << (rejected[hunt.reject_count++] = row);
        }
    }
    const bool may_be_best = drop_dominated(&hunt, &level);
    unsigned kept = 0;
    for (size_t a = 0; a < level.count && may_be_best; a++)
        kept |= 1U << applicants[a].index;
    for (unsigned set = applying; set; set = (set - 1) & applying)
        if ((set & ~kept) && (size_t)__builtin_popcount(set) == vacancies(&hunt, &level))
            EXPECT(can_be_bettered(market, team | set, rejects), "trial %zu", number);
    team_free(&level.team);
    free(order);
    return kept != applying;
}

// Returns at how many levels dominance was of use.
static size_t run_trial(size_t number, Rng *rng)
{
    const size_t most = 7 + rng_below(rng, 5), least = most - rng_below(rng, 5);
    const Size sizes[KINDS] = {{least, most}, {least, least + rng_below(rng, most - least + 1)}};
    const Problem problem = {
        .rows = ROWS, .k = 1 + number % KINDS, .sizes = (Size[]){sizes[0], sizes[1], {0, 0}}};
    const Claim claim = {.problem = &problem,
                         .rows = ROWS,
                         .least = least,
                         .most = most,
                         .costs = draw_costs(number % 3, rng)};
    Catalogue catalogue = catalogue_of(&claim);
    Rules rules = draw_rules(rng);
    Pool cuts = draw_cuts(most, rng);
    // Prices near a row's costs to a typical group leave many groups in the running.
    double prices[ROWS + MOST_CUTS] = {0}, best = 0;
    for (size_t row = 0; row < ROWS; row++) {
        for (size_t other = 0; other < ROWS; other++)
            prices[row] += costs_from(&claim, row)[other] * (double)least / (ROWS + 2);
        prices[row] += number % 5 ? 0.3 * rng_unit(rng) : 0;
    }
    for (size_t c = 0; c < cuts.count; c++)
        prices[ROWS + c] = -rng_unit(rng);
    Pricing pricing = {.prices = prices,
                       .bonuses = (double[]){0, rng_unit(rng)},
                       .rules = &rules,
                       .cuts = &cuts,
                       .most_work = INFINITY,
                       .budget = &(Budget){.deadline = INFINITY}};
    for (unsigned set = 0; set < 1U << ROWS; set++)
        best = fmax(best, gain_of(&catalogue, &pricing, set));
    Market market = open_market(&catalogue, &pricing);
    size_t useful = 0;
    for (size_t level = 0; level < LEVELS; level++)
        useful += test_dominance(&market, number, rng);
    EXPECT(find_best_group(&market), "trial %zu", number);
    EXPECT(fabs(market.best_gain - best) < 1e-9, "trial %zu: %g for %g", number, market.best_gain,
           best);
    pricer_free(&market);
    pool_free(&pricing.found);
    pool_free(&cuts);
    rules_free(&rules);
    catalogue_free(&catalogue);
    free(claim.costs);
    return useful;
}

int main(void)
{
    Rng rng = rng_seeded(1);
    size_t useful = 0;
    for (size_t number = 0; number < TRIALS; number++)
        useful += run_trial(number, &rng);
    EXPECT(useful > TRIALS, "dominance was of use %zu times", useful);
    return EXIT_SUCCESS;
}
