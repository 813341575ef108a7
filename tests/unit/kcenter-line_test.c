// kcenter-line agrees with brute force on small random problems, over all its options.
#include "base/memory.h"
#include "base/rng.h"
#include "base/sort.h"
#include "expect.h"
#include "models/bands/lagrangian.h"
#include "tools/kcenter-line/solve.h"

#include <math.h>

enum { TRIALS = 6000, MOST_ROWS = 7, LONG_LINE = 60 };

typedef struct {
    size_t rows, k;
    double prices[MOST_ROWS], weights[MOST_ROWS], step, ending, target;
    Request request;
} Trial;

static void draw_trial(Trial *trial, Rng *rng)
{
    static const double ALPHAS[] = {0, 0.9, 1, 1, 1.02, 1.1, 1.3, 2},
                        STEPS[] = {0, 0, 0, 0.05, 1, 2.5};
    const bool is_relative = rng_chance(rng, 0.4);
    const size_t variety = rng_chance(rng, 0.4) ? 8 : 400;
    double today = 0;
    trial->rows = 1 + rng_below(rng, MOST_ROWS);
    trial->k = 1 + rng_below(rng, 4);
    for (size_t row = 0; row < trial->rows; row++) {
        trial->prices[row] =
            (double)(rng_below(rng, variety) + is_relative) / (variety > 8 ? 20 : 1);
        trial->weights[row] = rng_chance(rng, 0.2) ? 0 : (double)rng_below(rng, 30);
        today += trial->prices[row] * trial->weights[row];
    }
    trial->step = STEPS[rng_below(rng, LENGTH(STEPS))];
    trial->ending = trial->step > 0 && rng_chance(rng, 0.5) ? 0.99 : 0;
    const double alpha = ALPHAS[rng_below(rng, LENGTH(ALPHAS))];
    PriceRules rules = NO_PRICE_RULES;
    rules.is_bounded = rng_chance(rng, 0.6);
    rules.is_relative = is_relative;
    rules.grid = grid_of(trial->step, trial->ending);
    trial->request =
        (Request){trial->prices, trial->weights, NULL, rules, {alpha, NAN}, {NAN, NAN}};
    trial->request.rules.may_overlap = rng_chance(rng, 0.4);
    trial->target = alpha * today;
}

// Whether each group has a price within the offset, and these meet the target.
static bool works(const Trial *trial, const size_t *group, size_t count, double offset)
{
    const PriceRules *rules = &trial->request.rules;
    double revenue = 0;
    for (size_t g = 0; g < count; g++) {
        double most = INFINITY, least = 0, low = INFINITY, high = 0, weight = 0;
        for (size_t row = 0; row < trial->rows; row++) {
            const double old = trial->prices[row], reach = offset * (rules->is_relative ? old : 1);
            if (group[row] != g)
                continue;
            most = fmin(most, old + reach);
            least = fmax(least, old - reach);
            low = fmin(low, old);
            high = fmax(high, old);
            weight += trial->weights[row];
        }
        double price = rules->is_bounded ? fmin(most, high) : most;
        if (trial->step > 0)
            price =
                floor((price - trial->ending) / trial->step + 1e-11) * trial->step + trial->ending;
        if (price < (rules->is_bounded ? fmax(least, low) : least) - 1e-11)
            return false;
        revenue += price * weight;
    }
    return revenue >= trial->target * (1 - 1e-12);
}

static bool overlaps(const Trial *trial, const size_t *group)
{
    const double *p = trial->prices;
    for (size_t a = 0; a < trial->rows; a++)
        for (size_t b = 0; b < trial->rows; b++)
            for (size_t c = 0; c < trial->rows; c++)
                if (group[a] == group[c] && group[b] != group[a] && p[a] <= p[b] && p[b] <= p[c])
                    return true;
    return false;
}

// The least offset over all partitions into at most k groups, if that is under `best`.
static double brute_force(const Trial *trial, size_t k, size_t *group, size_t row, size_t count,
                          double best)
{
    for (size_t g = 0; row < trial->rows && g < MIN(count + 1, k); g++) {
        group[row] = g;
        best = brute_force(trial, k, group, row + 1, MAX(count, g + 1), best);
    }
    double low = 0, high = fmin(best, 1e4);
    if (row < trial->rows || !works(trial, group, count, high) ||
        (!trial->request.rules.may_overlap && overlaps(trial, group)))
        return best;
    for (size_t halving = 0; halving < 60; halving++)
        *(works(trial, group, count, (low + high) / 2) ? &high : &low) = (low + high) / 2;
    return high;
}

static Outcome solve(const Trial *trial, size_t k)
{
    size_t *rows = new_sequence(trial->rows);
    Outcome outcome = blank_outcome(DEFAULT_DIGITS);
    solve_kcenter_line(
        &trial->request,
        &(Task){.rows = rows,
                .count = trial->rows,
                .k = k,
                .budget = {.deadline = INFINITY, .effort = 1, .seed = 1, .threads = 1}},
        &outcome);
    conclude(&outcome);
    free(rows);
    return outcome;
}

// From the text of the plan, as a user would.
static void judge_prices(const Trial *trial, Outcome *outcome, size_t number)
{
    double revenue = 0, widest = 0;
    buffer_string(&outcome->plan.text);
    char *at = outcome->plan.text.bytes;
    for (size_t row = 0; row < trial->rows; row++) {
        const double price = strtod(at, &at), offset = strtod(at, &at), old = trial->prices[row];
        EXPECT(price >= 0 && fabs(offset - (price - old) /
                                               (trial->request.rules.is_relative ? old : 1)) < 1e-7,
               "%zu", number);
        revenue += price * trial->weights[row];
        widest = fmax(widest, fabs(offset));
    }
    EXPECT(revenue >= trial->target * (1 - 1e-14) && fabs(widest - outcome->objective) < 1e-7,
           "%zu", number);
}

static void agrees_with_brute_force(size_t number, Rng *rng)
{
    Trial trial = {0};
    size_t group[MOST_ROWS] = {0};
    draw_trial(&trial, rng);
    const double best = brute_force(&trial, trial.k, group, 0, 0, INFINITY);
    Outcome outcome = solve(&trial, trial.k);
    EXPECT(outcome.status == (isinf(best) ? INFEASIBLE : OPTIMAL), "trial %zu", number);
    if (isfinite(best)) {
        EXPECT(fabs(outcome.objective - best) < 1e-8 * (1 + best), "trial %zu: %.12g for %.12g",
               number, outcome.objective, best);
        judge_prices(&trial, &outcome, number);
    }
    outcome_free(&outcome);

    trial.request.rules.max_offset =
        (double)rng_below(rng, 40) / (trial.request.rules.is_relative ? 40 : 10);
    size_t fewest = 1;
    while (fewest <= trial.rows && brute_force(&trial, fewest, group, 0, 0, INFINITY) >
                                       trial.request.rules.max_offset + 1e-9)
        fewest++;
    outcome = solve(&trial, 0);
    EXPECT(outcome.k == (fewest <= trial.rows ? fewest : 0), "trial %zu", number);
    EXPECT(!has_plan(&outcome) || outcome.objective <= trial.request.rules.max_offset + 1e-9,
           "trial %zu", number);
    outcome_free(&outcome);
}

static double by_all_pairs(const Line *line, const PriceRules *rules, size_t k, double offset)
{
    double values[LONG_LINE + 1] = {0};
    for (size_t j = 1; j <= line->places; j++)
        values[j] = -INFINITY;
    for (size_t layer = 0; layer < k; layer++)
        for (size_t j = line->places; j > 0; j--)
            for (size_t i = 0; i < j; i++) {
                const Band band = band_between(line, i, j);
                values[j] =
                    fmax(values[j], values[i] + band.weight * top_price(rules, band, offset));
            }
    return values[line->places];
}

// On longer lines, the hulls and the fees agree with the plain cubic program.
static void finds_the_most_revenue(size_t number, Rng *rng)
{
    double prices[LONG_LINE], weights[LONG_LINE], dual = 0;
    PriceLimits limits[LONG_LINE];
    for (size_t row = 0; row < LONG_LINE; row++) {
        prices[row] = (row ? prices[row - 1] : 1) + (number % 3 ? (double)rng_below(rng, 4) : 1);
        weights[row] = number % 3 ? (double)(rng_below(rng, 3) * rng_below(rng, 50)) : 1;
        limits[row].floor = prices[row] - (double)rng_below(rng, 30);
        limits[row].ceiling = prices[row] + (double)rng_below(rng, 30);
    }
    PriceRules rules = NO_PRICE_RULES;
    rules.is_bounded = number % 2;
    rules.is_relative = rng_chance(rng, 0.3);
    rules.grid = grid_of((double)rng_below(rng, 4), 0);
    const double offset = rng_unit(rng) * (rules.is_relative ? 0.6 : 15);
    const size_t k = 1 + rng_below(rng, 20);
    const Budget budget = {.deadline = INFINITY};
    Line line =
        line_of(&(Instance){&rules, prices, weights, LONG_LINE, k, number % 5 ? NULL : limits});
    DynamicProgram program = program_new(&line, &rules);
    Breaks breaks = {0};
    program_set_offset(&program, offset);
    const double expected = by_all_pairs(&line, &rules, k, offset);
    const double found = best_with_count(&program, k, &budget, &breaks);
    EXPECT(breaks.count <= k && (found == expected || fabs(found - expected) < 1e-7), "trial %zu",
           number);
    const Yield yield = search_band_dual(&program, k, 0, &dual, &budget, &breaks);
    EXPECT(yield.revenue <= expected + 1e-7 && yield.bound >= expected - 1e-7, "trial %zu", number);
    EXPECT(rules.is_bounded || yield.revenue >= expected - 1e-7, "trial %zu", number);
    free(breaks.ends);
    program_free(&program);
    line_free(&line);
}

int main(void)
{
    Rng rng = rng_seeded(1);
    for (size_t number = 0; number < trial_count(TRIALS); number++) {
        agrees_with_brute_force(number, &rng);
        finds_the_most_revenue(number, &rng);
    }
    return EXIT_SUCCESS;
}
