// Under ladders, limits and a cap on revenue, kcenter-line agrees with brute force.
#include "base/memory.h"
#include "base/rng.h"
#include "base/sort.h"
#include "expect.h"
#include "tools/kcenter-line/solve.h"

enum { TRIALS = 6000, MOST_ROWS = 6, MOST_RUNGS = 7 };

static const double NOISE = 1e-9;

typedef struct {
    size_t rows, k;
    double prices[MOST_ROWS], weights[MOST_ROWS], rungs[MOST_RUNGS], target, cap;
    size_t rung_count; // steps are listed here too; 0 allows any price
    PriceLimits limits[MOST_ROWS];
    Request request;
} Trial;

static double draw_price(Rng *rng)
{
    return (double)(10 + rng_below(rng, 90)) / 10;
}

static Change draw_change(Rng *rng)
{
    const double size = (double)rng_below(rng, 20);
    return rng_chance(rng, 0.6)   ? (Change){INFINITY, 0}
           : rng_chance(rng, 0.5) ? (Change){size / 4, 0}
                                  : (Change){0, size / 20};
}

static void draw_grid(Trial *trial, Rng *rng)
{
    PriceRules *rules = &trial->request.rules;
    const size_t kind = rng_below(rng, 4);
    trial->rung_count = kind == 0 ? 0 : kind == 1 ? MOST_RUNGS : 1 + rng_below(rng, MOST_RUNGS);
    for (size_t r = 0, tenths = 0; r < trial->rung_count; r++) {
        tenths = kind == 1 ? 9 + 20 * r : tenths + 1 + rng_below(rng, 240 / trial->rung_count);
        trial->rungs[r] = (double)tenths / 10;
    }
    if (kind == 1) {
        rules->grid = grid_of(2, 0.9);
        rules->max_up = (Change){(double)rng_below(rng, 5), 0};
    } else if (kind > 1) {
        rules->grid = (Grid){.rungs = trial->rungs, .rung_count = trial->rung_count};
    }
}

static void draw_trial(Trial *trial, Rng *rng)
{
    static const double ALPHAS[] = {0, 0.7, 0.9, 1, 1, 1.1, 1.3},
                        WIDTHS[] = {NAN, NAN, 0, 0.01, 0.03, 0.1};
    const bool has_floors = rng_chance(rng, 0.4), has_ceilings = rng_chance(rng, 0.4);
    double today = 0;
    trial->rows = 1 + rng_below(rng, MOST_ROWS);
    trial->k = 1 + rng_below(rng, 4);
    for (size_t row = 0; row < trial->rows; row++) {
        const double old = row > 0 && rng_chance(rng, 0.2) ? trial->prices[0] : draw_price(rng);
        trial->prices[row] = old;
        trial->weights[row] = (double)rng_below(rng, 6);
        trial->limits[row] = (PriceLimits){
            has_floors && rng_chance(rng, 0.6) ? round(old * 13 * rng_unit(rng)) / 10 : -INFINITY,
            has_ceilings && rng_chance(rng, 0.6) ? round(old * (7 + 12 * rng_unit(rng))) / 10
                                                 : INFINITY};
        today += old * trial->weights[row];
    }
    const double low = ALPHAS[rng_below(rng, LENGTH(ALPHAS))],
                 high = (low > 0 ? low : 0.8) + WIDTHS[rng_below(rng, LENGTH(WIDTHS))];
    trial->request =
        (Request){trial->prices,  trial->weights, has_floors || has_ceilings ? trial->limits : NULL,
                  NO_PRICE_RULES, {low, high},    {NAN, NAN}};
    trial->target = low * today;
    trial->cap = isnan(high) ? INFINITY : high * today;
    PriceRules *rules = &trial->request.rules;
    rules->is_bounded = rng_chance(rng, 0.25);
    rules->is_relative = rng_chance(rng, 0.4);
    rules->may_overlap = rng_chance(rng, 0.4);
    rules->leaves_out = rng_chance(rng, 0.4);
    rules->max_up = draw_change(rng);
    rules->max_down = draw_change(rng);
    draw_grid(trial, rng);
}

static PriceLimits range_of(const Trial *trial, size_t row, double offset)
{
    const PriceRules *rules = &trial->request.rules;
    const double old = trial->prices[row],
                 reach = fmin(offset, rules->max_offset) * (rules->is_relative ? old : 1);
    const double down = fmin(reach, rules->max_down.amount + rules->max_down.share * old),
                 up = fmin(reach, rules->max_up.amount + rules->max_up.share * old);
    return (PriceLimits){fmax(fmax(old - down, trial->limits[row].floor), 0),
                         fmin(old + up, trial->limits[row].ceiling)};
}

static bool is_within(double price, PriceLimits range)
{
    return price >= range.floor - NOISE && price <= range.ceiling + NOISE;
}

static bool is_left_out(const Trial *trial, size_t row)
{
    const PriceLimits range = range_of(trial, row, 1e4);
    bool fits = trial->rung_count == 0 && is_within(range.floor, range);
    for (size_t r = 0; r < trial->rung_count; r++)
        fits = fits || is_within(trial->rungs[r], range);
    return trial->request.rules.leaves_out && !fits;
}

// A label is a rung, or with no ladder a group, counted from the cheapest.
static bool works(const Trial *trial, const size_t *labels, double offset)
{
    PriceLimits ranges[MOST_RUNGS], olds[MOST_RUNGS];
    double weights[MOST_RUNGS] = {0}, least = 0, most = 0;
    for (size_t l = 0; l < MOST_RUNGS; l++) {
        ranges[l] = trial->rung_count ? (PriceLimits){trial->rungs[l], trial->rungs[l]}
                                      : (PriceLimits){0, 1e6};
        olds[l] = (PriceLimits){INFINITY, -INFINITY};
    }
    for (size_t row = 0; row < trial->rows; row++) {
        const size_t l = labels[row];
        const double old = trial->prices[row];
        if (l == NONE) {
            least = most = most + old * trial->weights[row];
            continue;
        }
        ranges[l] = tighter(ranges[l], range_of(trial, row, offset));
        olds[l] = (PriceLimits){fmin(olds[l].floor, old), fmax(olds[l].ceiling, old)};
        weights[l] += trial->weights[row];
    }
    for (size_t l = 0; l < MOST_RUNGS; l++)
        if (trial->request.rules.is_bounded && isfinite(olds[l].floor))
            ranges[l] = tighter(ranges[l], olds[l]);
    for (size_t l = 0; l < MOST_RUNGS; l++) {
        if (isinf(olds[l].floor))
            continue;
        PriceLimits range = ranges[l];
        for (size_t other = 0; other < MOST_RUNGS; other++)
            if (isfinite(olds[other].floor))
                range = tighter(range, other < l ? (PriceLimits){ranges[other].floor, INFINITY}
                                                 : (PriceLimits){0, ranges[other].ceiling});
        if (range.floor > range.ceiling + 1e-13)
            return false;
        least += weights[l] * range.floor;
        most += weights[l] * range.ceiling;
    }
    return most >= trial->target * (1 - 1e-13) && least <= trial->cap * (1 + 1e-13) + 1e-13;
}

static bool keeps_order(const Trial *trial, const size_t *labels, size_t row)
{
    for (size_t other = 0; other < row && !trial->request.rules.may_overlap; other++) {
        const double dearer = trial->prices[row] - trial->prices[other];
        if (labels[other] != NONE && ((dearer >= 0 && labels[row] < labels[other]) ||
                                      (dearer <= 0 && labels[row] > labels[other])))
            return false;
    }
    return true;
}

// The least offset with at most k labels in use, if that is under `best`.
static double brute_force(const Trial *trial, size_t k, size_t *labels, size_t row, unsigned used,
                          double best)
{
    if (row < trial->rows && is_left_out(trial, row)) {
        labels[row] = NONE;
        return brute_force(trial, k, labels, row + 1, used, best);
    }
    for (size_t l = 0; row < trial->rows && l < (trial->rung_count ? trial->rung_count : k); l++) {
        labels[row] = l;
        if ((size_t)__builtin_popcount(used | 1U << l) <= k && keeps_order(trial, labels, row) &&
            (!trial->rung_count || is_within(trial->rungs[l], range_of(trial, row, best))))
            best = brute_force(trial, k, labels, row + 1, used | 1U << l, best);
    }
    double low = 0, high = fmin(best - NOISE, 1e4);
    if (row < trial->rows || high < 0 || !works(trial, labels, high))
        return best;
    for (size_t halving = 0; halving < 50; halving++)
        *(works(trial, labels, (low + high) / 2) ? &high : &low) = (low + high) / 2;
    return high;
}

// The judge has passed whatever plan `conclude` returns.
static void expect_outcome(const Trial *trial, size_t k, size_t fewest, double best, size_t number)
{
    size_t *rows = new_sequence(trial->rows), left_out = 0;
    Outcome outcome = blank_outcome(DEFAULT_DIGITS);
    const Budget budget = {.deadline = INFINITY, .effort = 1, .seed = 1, .threads = 1};
    solve_kcenter_line(&trial->request,
                       &(Task){.rows = rows, .count = trial->rows, .k = k, .budget = budget},
                       &outcome);
    conclude(&outcome);
    EXPECT(outcome.status == (isinf(best) ? INFEASIBLE : OPTIMAL), "trial %zu, k %zu: %s for %g",
           number, k, status_name(outcome.status), best);
    EXPECT(has_plan(&outcome) || outcome.reason.length > 0, "trial %zu", number);
    EXPECT(isinf(best) || fabs(outcome.objective - best) < 1e-7,
           "trial %zu, k %zu: %.12g for %.12g", number, k, outcome.objective, best);
    for (size_t row = 0; isfinite(best) && row < trial->rows; row++) {
        EXPECT((outcome.group[row] == NONE) == is_left_out(trial, row), "trial %zu", number);
        left_out += is_left_out(trial, row);
    }
    EXPECT(k > 0 || isinf(best) || outcome.k == (left_out == trial->rows ? 0 : fewest), "trial %zu",
           number);
    outcome_free(&outcome);
    free(rows);
}

int main(void)
{
    Rng rng = rng_seeded(1);
    for (size_t number = 0; number < trial_count(TRIALS); number++) {
        Trial trial = {0};
        size_t labels[MOST_ROWS] = {0}, fewest = 0;
        draw_trial(&trial, &rng);
        expect_outcome(&trial, trial.k, 0, brute_force(&trial, trial.k, labels, 0, 0, INFINITY),
                       number);

        PriceRules *rules = &trial.request.rules;
        rules->max_offset = (double)rng_below(&rng, 30) / (rules->is_relative ? 40 : 10);
        double best = INFINITY;
        while (isinf(best) && fewest < trial.rows)
            best = brute_force(&trial, ++fewest, labels, 0, 0, INFINITY);
        expect_outcome(&trial, 0, fewest, best, number);
    }
    return EXIT_SUCCESS;
}
