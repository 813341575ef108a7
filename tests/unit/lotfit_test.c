// Plans, bounds and totals in reach agree with trying every set of lots.
#include "base/memory.h"
#include "base/rng.h"
#include "expect.h"
#include "models/lots/construct.h"
#include "models/lots/deviation.h"
#include "models/lots/evaluate.h"
#include "models/lots/pricing/enumeration.h"
#include "models/lots/score_fix_adjust.h"
#include "models/lots/solve.h"
#include "models/lots/totals.h"

#include <math.h>

enum { TRIALS = 600, MOST_BRANCHES = 70, MOST_DRAWN_SIZES = 5, MOST_K = 4, MOST_TOTAL = 400 };

typedef struct {
    size_t number, branches;
    LotRules rules;
    Lots list, all;
    double demand[MOST_BRANCHES * MOST_DRAWN_SIZES];
    Instance instance;
    Budget budget;
} Trial;

static int64_t draw(Rng *rng, int64_t low, int64_t high)
{
    return low + (int64_t)rng_below(rng, (size_t)(high - low + 1));
}

static Space draw_space(Trial *trial, bool is_large, Rng *rng)
{
    const size_t sizes = (size_t)(is_large ? draw(rng, 4, MOST_DRAWN_SIZES) : draw(rng, 1, 3));
    const int64_t low = is_large ? 0 : draw(rng, 0, 2), fewest = draw(rng, 1, 5);
    if (is_large || rng_chance(rng, 0.7))
        return space_of_ranges(
            sizes, (Range){low, low + (is_large ? 8 - (int64_t)sizes : draw(rng, low == 0, 3))},
            rng_chance(rng, 0.6) ? (Range){1, UNLIMITED}
                                 : (Range){fewest, fewest + draw(rng, 0, 4) + (is_large ? 5 : 0)});
    for (int64_t left = draw(rng, 1, 12); left > 0; left--) {
        uint8_t lot[MOST_DRAWN_SIZES];
        for (size_t s = 0; s < sizes; s++)
            lot[s] = (uint8_t)draw(rng, s == 0, 6);
        add_lot(&trial->list, lot, sizes);
    }
    return space_of_list(sizes, &trial->list);
}

static void draw_trial(Trial *trial, Rng *rng)
{
    static const double NORMS[] = {1, 1, 1, 2, INFINITY, 1.5, 3};
    const bool is_large = trial->number % 15 == 0, has_many = trial->number % 16 == 0;
    LotRules *rules = &trial->rules;
    rules->space = draw_space(trial, is_large, rng);
    trial->all = list_lots(&rules->space);
    trial->branches = (size_t)draw(rng, 1, has_many ? MOST_BRANCHES : 9);
    const double scale = (double[]){1, 10, 997}[rng_below(rng, 3)], top = (double)draw(rng, 0, 12);
    double volume = 0;
    for (size_t cell = 0; cell < trial->branches * rules->space.sizes; cell++)
        volume += trial->demand[cell] = round(top * rng_unit(rng) * rng_unit(rng) * scale) / scale;
    rules->norm = NORMS[rng_below(rng, LENGTH(NORMS))];
    rules->k = (size_t)draw(rng, 1, trial->all.count > 30 ? 2 : MOST_K);
    const int64_t least = draw(rng, 0, 4) / 2;
    rules->multiplier =
        (Range){least, rng_chance(rng, 0.3) ? UNLIMITED : least + draw(rng, least == 0, 3)};
    const int64_t wanted =
        (int64_t)(volume * (rng_chance(rng, 0.5) ? 1 : 2.5 * rng_unit(rng))) + draw(rng, 0, 9);
    const int64_t end = wanted + (rng_chance(rng, 0.5) ? 0 : draw(rng, 0, 12));
    rules->total = end > MOST_TOTAL / (is_large ? 4 : 1) || rng_chance(rng, 0.2)
                       ? (Range){0, UNLIMITED}
                       : (Range){rng_chance(rng, 0.1) ? 0 : wanted, end};
    static const double WEIGHTS[] = {1, 3, 0.5, 0.05, 7.123456};
    const bool is_weighted = rng_chance(rng, 0.5);
    rules->under = is_weighted ? WEIGHTS[rng_below(rng, LENGTH(WEIGHTS))] : 1;
    rules->over = !is_weighted           ? 1
                  : rng_chance(rng, 0.1) ? 0
                                         : WEIGHTS[rng_below(rng, LENGTH(WEIGHTS))];
    trial->instance = new_lot_instance(rules, trial->demand, trial->branches);
    trial->budget = (Budget){
        .deadline = INFINITY, .effort = 1, .seed = trial->number, .threads = 1 + trial->number % 2};
}

static double plain_deviation(const Trial *trial, size_t branch, Lot lot, int64_t multiplier)
{
    const size_t sizes = trial->rules.space.sizes;
    const double norm = trial->rules.norm;
    double sum = 0;
    for (size_t s = 0; s < sizes; s++) {
        const double lack = trial->demand[branch * sizes + s] - (double)(multiplier * lot[s]);
        const double miss = fabs(lack) * (lack > 0 ? trial->rules.under : trial->rules.over);
        sum = isinf(norm) ? fmax(sum, miss) : sum + pow(miss, norm);
    }
    return isinf(norm) ? sum : pow(sum, 1 / norm);
}

// The least deviation with these lots, by a table of all totals.
static double least_within_total(const Trial *trial, const size_t *set, size_t count)
{
    const Range total = trial->rules.total, each = trial->rules.multiplier;
    double least[2][MOST_TOTAL + 1] = {0}, best = INFINITY;
    for (int64_t t = 0; t <= total.high; t++)
        least[0][t] = t ? INFINITY : 0;
    for (size_t b = 0; b < trial->branches; b++) {
        const double *before = least[b % 2];
        double *after = least[1 - b % 2];
        for (int64_t t = 0; t <= total.high; t++)
            after[t] = INFINITY;
        for (size_t l = 0; l < count; l++) {
            const Lot lot = lot_at(&trial->all, set[l]);
            const int64_t pieces = pieces_in(lot, trial->rules.space.sizes);
            for (int64_t m = each.low; m <= each.high && m * pieces <= total.high; m++) {
                const double deviation = plain_deviation(trial, b, lot, m);
                for (int64_t t = m * pieces; t <= total.high; t++)
                    after[t] = MIN(after[t], before[t - m * pieces] + deviation);
            }
        }
    }
    for (int64_t t = total.low; t <= total.high; t++)
        best = fmin(best, least[trial->branches % 2][t]);
    return best;
}

// `fits` has each lot's least deviation for each branch, whatever the total.
static double try_sets(const Trial *trial, const double *fits, size_t *set, size_t count,
                       double best)
{
    if (count < MIN(trial->rules.k, trial->all.count)) {
        for (set[count] = count ? set[count - 1] + 1 : 0; set[count] < trial->all.count;
             set[count]++)
            best = try_sets(trial, fits, set, count + 1, best);
        return best;
    }
    double sum = 0;
    for (size_t b = 0; b < trial->branches; b++) {
        double least = INFINITY;
        for (size_t l = 0; l < count; l++)
            least = MIN(least, fits[set[l] * trial->branches + b]);
        sum += least;
    }
    if (sum < best && trial->rules.total.high < UNLIMITED)
        sum = least_within_total(trial, set, count);
    return MIN(best, sum);
}

// Looks only for what is below the ceiling.
static double brute_force(const Trial *trial, double ceiling)
{
    const Range each = trial->rules.multiplier;
    double *fits = NEW(double, trial->all.count * trial->branches);
    for (size_t cell = 0; cell < trial->all.count * trial->branches; cell++) {
        fits[cell] = INFINITY;
        for (int64_t m = each.low; m <= MIN(each.high, 13); m++)
            fits[cell] =
                fmin(fits[cell], plain_deviation(trial, cell % trial->branches,
                                                 lot_at(&trial->all, cell / trial->branches), m));
    }
    size_t *set = NEW(size_t, trial->rules.k);
    const double best = try_sets(trial, fits, set, 0, ceiling);
    free(set);
    free(fits);
    return best;
}

static void expect_valid(const Trial *trial, const Plan *plan)
{
    double sum = 0;
    for (size_t b = 0; b < trial->branches; b++)
        sum += plain_deviation(trial, trial->instance.places[b],
                               lot_at(&plan->lots, plan->lot_of[b]), plan->multipliers[b]);
    LotEvaluation evaluation = evaluate_order(&trial->instance, plan);
    EXPECT(evaluation.violations.count == 0, "trial %zu: %s", trial->number,
           evaluation.violations.items->text);
    EXPECT(fabs(sum - plan->cost) < 1e-8 && fabs(sum - evaluation.objective) < 1e-8, "trial %zu",
           trial->number);
    lot_evaluation_free(&evaluation);
}

// Returns the bound. With little effort, a large space is not listed.
static double search(const Trial *trial, double effort, bool is_exact, double *deviation)
{
    Budget budget = trial->budget;
    budget.effort = effort;
    budget.is_exact = is_exact;
    Plan plan = {0};
    is_impossible(&trial->instance, &budget, &plan, NULL);
    expect_valid(trial, &plan);
    const Bound proof = solve_lots(&trial->instance, &(Lots){0}, &budget, &plan);
    const double bound = proof.is_exhausted ? plan.cost : proof.value;
    EXPECT(proof.root <= plan.cost + proof.noise, "trial %zu", trial->number);
    expect_valid(trial, &plan);
    *deviation = plan.cost;
    lot_plan_free(&plan);
    return bound;
}

static void test_search(const Trial *trial)
{
    double proven = 0, hasty = 0;
    const double bound = search(trial, trial->number % 2 ? 1 : 1e-3, true, &proven);
    const double optimum = brute_force(trial, proven + 1e-6);
    EXPECT(fabs(proven - optimum) < 1e-7 && bound >= optimum * (1 - 1e-6) &&
               bound <= optimum + 1e-7,
           "trial %zu: %.9g with bound %.9g, not %.9g", trial->number, proven, bound, optimum);
    EXPECT(search(trial, 1e-5 * (double)(1 + trial->number % 50), false, &hasty) <= optimum + 1e-7,
           "trial %zu", trial->number);
    Plan scored = {0};
    Budget brief = trial->budget;
    brief.effort = trial->all.count <= 6 ? 1 : 1e-3;
    if (score_lots(&trial->instance, &brief, &scored))
        expect_valid(trial, &scored);
    // With all sets tried and no total, the heuristic is exact too.
    if (trial->rules.total.high == UNLIMITED && trial->all.count <= 6)
        EXPECT(fabs(scored.cost - optimum) < 1e-7, "trial %zu: %g, not %g", trial->number,
               scored.cost, optimum);
    lot_plan_free(&scored);
}

// One lot of each number of pieces stands for all.
static bool can_make_up(Trial trial, Range total)
{
    Lots one_each = {0};
    bool is_seen[MOST_DRAWN_SIZES * 6 + 1] = {0};
    for (size_t l = 0; l < trial.all.count; l++) {
        bool *seen = &is_seen[pieces_in(lot_at(&trial.all, l), trial.rules.space.sizes)];
        if (!*seen)
            add_lot(&one_each, lot_at(&trial.all, l), trial.rules.space.sizes);
        *seen = true;
    }
    trial.all = one_each;
    trial.rules.total = total;
    const bool is_possible =
        one_each.count > 0 && total.low <= total.high && isfinite(brute_force(&trial, INFINITY));
    dictionary_free(&one_each);
    return is_possible;
}

static void test_nearest_totals(const Trial *trial)
{
    const Range total = trial->rules.total;
    const Reach below =
        reach_total(&trial->instance, (Range){0, total.low}, GREATEST_TOTAL, &trial->budget);
    const Reach above =
        reach_total(&trial->instance, (Range){total.high, MOST_TOTAL}, LEAST_TOTAL, &trial->budget);
    const Range gap = {below.is_found ? below.total + 1 : 0,
                       above.is_found ? above.total - 1 : MOST_TOTAL};
    EXPECT(!can_make_up(*trial, gap), "trial %zu", trial->number);
    EXPECT(!below.is_found || can_make_up(*trial, (Range){below.total, below.total}), "trial %zu",
           trial->number);
    EXPECT(!above.is_found || can_make_up(*trial, (Range){above.total, above.total}), "trial %zu",
           trial->number);
    reach_free(&below);
    reach_free(&above);
}

// At any duals and total dual, no lot that the enumeration leaves out saves more than it says.
static void test_enumeration(const Trial *trial, Rng *rng)
{
    const Instance *instance = &trial->instance;
    Pricer pricer = {instance, rng_chance(rng, 0.3) ? 0 : rng_unit(rng) - 0.5,
                     NEW_ALIGNED(double, instance->stride), 0};
    double *costs = NEW_ALIGNED(double, 2 * instance->stride);
    fit_lot(instance, lot_at(&trial->all, rng_below(rng, trial->all.count)), pricer.total_dual,
            costs, NULL);
    for (size_t b = 0; b < instance->stride; b++)
        pricer.duals[b] = b < instance->branches ? costs[b] + rng_unit(rng) : -INFINITY;
    Lots found = {0};
    double *gains = NEW(double, instance->branches), together = 0;
    const Ceilings ceilings = enumerate_lots(&pricer, (double)draw(rng, -1, 4),
                                             1 + rng_below(rng, 400), 1e5, &trial->budget, &found);
    for (size_t l = 0; l < trial->all.count; l++) {
        const Lot lot = lot_at(&trial->all, l);
        EXPECT(saving_of(&pricer, lot, costs) <= ceilings.other ||
                   find_lot(&found, lot, instance->sizes) != NONE,
               "trial %zu", trial->number);
        for (size_t b = 0; b < instance->branches; b++)
            gains[b] = fmax(gains[b], pricer.duals[b] - costs[b]);
    }
    for (size_t b = 0; b < instance->branches; b++)
        together += gains[b];
    EXPECT(together <= ceilings.together, "trial %zu", trial->number);
    free(gains);
    dictionary_free(&found);
    free(pricer.duals);
    free(costs);
}

int main(void)
{
    for (size_t number = 0; number < trial_count(TRIALS); number++) {
        Rng rng = rng_seeded(number);
        Trial trial = {.number = number};
        Plan plan = {0};
        Buffer reason = {0};
        draw_trial(&trial, &rng);
        EXPECT(count_lots(&trial.rules.space) == (double)trial.all.count, "trial %zu", number);
        if (!is_impossible(&trial.instance, &trial.budget, &plan, &reason))
            test_search(&trial);
        else if (trial.all.count > 0)
            test_nearest_totals(&trial);
        if (trial.all.count > 0 && !trial.rules.space.list)
            test_enumeration(&trial, &rng);
        buffer_free(&reason);
        lot_plan_free(&plan);
        lot_instance_free(&trial.instance);
        dictionary_free(&trial.list);
        dictionary_free(&trial.all);
    }
}
