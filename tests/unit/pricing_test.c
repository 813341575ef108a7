// The search for the group that gains most agrees with trying all, under any duals, cuts and
// decisions.
#include "base/memory.h"
#include "base/rng.h"
#include "expect.h"
#include "methods/colgen/cuts.h"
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

static Decisions draw_rules(Rng *rng)
{
    Decisions decisions = no_decisions(ROWS);
    for (size_t count = rng_below(rng, 4); count > 0; count--) {
        const uint32_t first = decisions.leaders[rng_below(rng, ROWS)];
        const RowPair pair = {first, decisions.leaders[rng_below(rng, ROWS)]};
        if (pair.first != pair.second && count > 1)
            join_leaders(&decisions, ROWS, pair);
        else if (pair.first != pair.second)
            part_leaders(&decisions, pair);
    }
    return decisions;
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

static bool keeps_rules(const Decisions *decisions, unsigned set)
{
    bool keeps = true;
    for (size_t row = 0; row < ROWS; row++)
        keeps = keeps && (set >> row & 1) == (set >> decisions->leaders[row] & 1);
    for (size_t a = 0; a < decisions->apart_count; a++)
        keeps =
            keeps && !(set >> decisions->aparts[a].first & set >> decisions->aparts[a].second & 1);
    return keeps;
}

static double gain_of(const PricingTables *tables, const Pricing *pricing, unsigned set)
{
    const size_t size = (size_t)__builtin_popcount(set);
    double gain = -INFINITY;
    for (size_t kind = 0; kind < tables->kinds; kind++)
        if (size >= tables->sizes[kind].least && size <= tables->sizes[kind].most)
            gain = fmax(gain, pricing->kind_duals[kind]);
    if (isinf(gain) || !keeps_rules(pricing->decisions, set))
        return -INFINITY;
    for (unsigned rest = set; rest; rest &= rest - 1) {
        const size_t row = (size_t)__builtin_ctz(rest);
        gain += pricing->duals[row];
        for (unsigned others = rest & (rest - 1); others; others &= others - 1)
            gain -= costs_from(tables->scaled, row)[__builtin_ctz(others)];
    }
    for (size_t c = 0; c < pricing->cuts->count; c++) {
        const Candidate cut = candidate_at(pricing->cuts, c);
        size_t members = 0;
        for (size_t r = 0; r < cut.count; r++)
            members += set >> cut.rows[r] & 1;
        gain += pricing->duals[ROWS + c] *
                (double)overlap_beyond(members, cut.count, tables->scaled->most);
    }
    return gain;
}

static bool can_be_bettered(const Pricer *pricer, unsigned set, unsigned excluded)
{
    const double gain = gain_of(pricer->tables, pricer->pricing, set);
    for (unsigned out = 0; out <= ROWS; out++)
        for (unsigned in = 0; in <= ROWS; in++)
            if (gain_of(pricer->tables, pricer->pricing,
                        (set & ~(1U << out)) | (excluded & 1U << in)) > gain)
                return true;
    return isinf(gain);
}

// A search often meets the best group before dominance could lose it, so this looks at one level.
// Returns whether anything was ruled out.
static bool test_dominance(Pricer *pricer, size_t number, Rng *rng)
{
    enum { APPLICANTS = 6 };
    int32_t lines[(ROWS + 2) * (ROWS + LINE_UNIT)];
    uint32_t rejected[ROWS];
    Ranked candidates[APPLICANTS];
    bool is_candidate[ROWS] = {false};
    PricingTree tree = {.pricer = pricer,
                        .size = MIN(pricer->scaled->least + number % 2, pricer->scaled->most),
                        .excluded = rejected,
                        .lines = lines};
    Level level = {new_partial(pricer), candidates, APPLICANTS, is_candidate};
    const size_t members = MIN(tree.size - 2 - rng_below(rng, 2), ROWS - APPLICANTS - 1);
    size_t *order = new_sequence(ROWS);
    unsigned partial = 0, excluded = 0, applying = 0;
    rng_shuffle(rng, order, ROWS);
    for (size_t r = 0; r < ROWS; r++) {
        const uint32_t row = (uint32_t)order[r];
        if (r < APPLICANTS) {
            is_candidate[candidates[r].index = row] = true;
            applying |= 1U << row;
        } else if (r < APPLICANTS + members) {
            partial_add(pricer, &level.partial, row);
            partial |= 1U << row;
        } else if (!pricer->has_decision[row] && tree.excluded_count < 2) {
            excluded |= 1U << (rejected[tree.excluded_count++] = row);
        }
    }
    const bool may_be_best = drop_dominated(&tree, &level);
    unsigned kept = 0;
    for (size_t a = 0; a < level.count && may_be_best; a++)
        kept |= 1U << candidates[a].index;
    for (unsigned set = applying; set; set = (set - 1) & applying)
        if ((set & ~kept) && (size_t)__builtin_popcount(set) == vacancies(&tree, &level))
            EXPECT(can_be_bettered(pricer, partial | set, excluded), "trial %zu", number);
    partial_free(&level.partial);
    free(order);
    return kept != applying;
}

// Returns at how many levels dominance was of use.
static size_t run_trial(size_t number, Rng *rng)
{
    const size_t most = 7 + rng_below(rng, 5), least = most - rng_below(rng, 5);
    const Size sizes[KINDS] = {{least, most}, {least, least + rng_below(rng, most - least + 1)}};
    const Instance instance = {
        .rows = ROWS, .k = 1 + number % KINDS, .sizes = (Size[]){sizes[0], sizes[1], {0, 0}}};
    const ScaledInstance scaled = {.instance = &instance,
                                   .rows = ROWS,
                                   .least = least,
                                   .most = most,
                                   .costs = draw_costs(number % 3, rng)};
    PricingTables tables = pricing_tables_of(&scaled);
    Decisions decisions = draw_rules(rng);
    Pool cuts = draw_cuts(most, rng);
    // Duals near a row's costs to a typical group leave many groups in the running.
    double duals[ROWS + MOST_CUTS] = {0}, best = 0;
    for (size_t row = 0; row < ROWS; row++) {
        for (size_t other = 0; other < ROWS; other++)
            duals[row] += costs_from(&scaled, row)[other] * (double)least / (ROWS + 2);
        duals[row] += number % 5 ? 0.3 * rng_unit(rng) : 0;
    }
    for (size_t c = 0; c < cuts.count; c++)
        duals[ROWS + c] = -rng_unit(rng);
    Pricing pricing = {.duals = duals,
                       .kind_duals = (double[]){0, rng_unit(rng)},
                       .decisions = &decisions,
                       .cuts = &cuts,
                       .most_work = INFINITY,
                       .budget = &(Budget){.deadline = INFINITY}};
    for (unsigned set = 0; set < 1U << ROWS; set++)
        best = fmax(best, gain_of(&tables, &pricing, set));
    Pricer pricer = new_pricer(&tables, &pricing);
    size_t useful = 0;
    for (size_t level = 0; level < LEVELS; level++)
        useful += test_dominance(&pricer, number, rng);
    EXPECT(find_best_group(&pricer), "trial %zu", number);
    EXPECT(fabs(pricer.best_gain - best) < 1e-9, "trial %zu: %g for %g", number, pricer.best_gain,
           best);
    pricer_free(&pricer);
    pool_free(&pricing.found);
    pool_free(&cuts);
    decisions_free(&decisions);
    pricing_tables_free(&tables);
    free(scaled.costs);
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
