// With opening costs and minimum orders, plans and bounds agree with trying every delivery.
#include "base/memory.h"
#include "base/rng.h"
#include "expect.h"
#include "models/lots/construct.h"
#include "models/lots/deviation.h"
#include "models/lots/evaluate.h"
#include "models/lots/solve.h"

#include <math.h>

enum { TRIALS = 1500, MOST_BRANCHES = 6, MOST_DRAWN_SIZES = 4, MOST_LOTS = 625, MOST_DIVISOR = 16 };

typedef struct {
    size_t number;
    Lots list, all;
    Instance instance;
    int64_t ordered[MOST_LOTS];
    double rests[MOST_BRANCHES + 1]; // the least deviation of the branches from each on
} Trial;

static int64_t draw(Rng *rng, int64_t low, int64_t high)
{
    return low + (int64_t)rng_below(rng, (size_t)(high - low + 1));
}

// With little effort, a large space is not listed.
static Space draw_space(Trial *trial, Rng *rng)
{
    if (trial->number % 20 == 0)
        return space_of_ranges(MOST_DRAWN_SIZES, (Range){0, 4}, (Range){1, UNLIMITED});
    const size_t sizes = (size_t)draw(rng, 1, 3);
    if (sizes < 3)
        return space_of_ranges(sizes, (Range){draw(rng, 0, 1), 3}, (Range){1, draw(rng, 3, 6)});
    for (int64_t left = draw(rng, 1, 8); left > 0; left--) {
        uint8_t lot[MOST_DRAWN_SIZES];
        for (size_t s = 0; s < sizes; s++)
            lot[s] = (uint8_t)draw(rng, s == 0, 4);
        add_lot(&trial->list, lot, sizes);
    }
    return space_of_list(sizes, &trial->list);
}

static void draw_trial(Trial *trial, Rng *rng)
{
    static const double NORMS[] = {1, 1, 1, 2, INFINITY}, WEIGHTS[] = {1, 1, 3, 0.4};
    LotRules rules = {.space = draw_space(trial, rng)};
    trial->all = list_lots(&rules.space);
    const size_t branches = (size_t)draw(rng, 1, trial->all.count > 20 ? 2 : MOST_BRANCHES);
    const double scale = (double[]){1, 10, 997}[rng_below(rng, 3)];
    double demand[MOST_BRANCHES * MOST_DRAWN_SIZES], volume = 0;
    for (size_t cell = 0; cell < branches * rules.space.sizes; cell++)
        volume += demand[cell] = round(9 * pow(rng_unit(rng), 2) * scale) / scale;
    rules.norm = NORMS[rng_below(rng, LENGTH(NORMS))];
    rules.under = WEIGHTS[rng_below(rng, LENGTH(WEIGHTS))];
    rules.over = WEIGHTS[rng_below(rng, LENGTH(WEIGHTS))];
    rules.k = (size_t)draw(rng, 1, MOST_BRANCHES);
    rules.multiplier.low = draw(rng, 0, 4) / 2;
    rules.multiplier.high = rng_chance(rng, 0.2) ? UNLIMITED : draw(rng, 2, 4);
    rules.min_lots = rng_chance(rng, 0.7) ? draw(rng, 2, 8) : 0;
    if (rules.min_lots == 0 || rng_chance(rng, 0.4))
        rules.open_cost = pow((double)draw(rng, 1, 12), 2) / 16;
    const int64_t wanted = (int64_t)(volume * (0.5 + rng_unit(rng)));
    rules.total = rng_chance(rng, 0.5)
                      ? (Range){0, UNLIMITED}
                      : (Range){rng_chance(rng, 0.2) ? 0 : wanted, wanted + draw(rng, 0, 5)};
    trial->instance = new_lot_instance(&rules, demand, branches);
}

static int64_t last_multiplier(const LotRules *rules)
{
    return MIN(rules->multiplier.high, MAX(9, rules->total.low));
}

static void find_rests(Trial *trial)
{
    const Instance *instance = &trial->instance;
    for (size_t b = instance->branches; b-- > 0;) {
        double least = INFINITY;
        for (size_t l = 0; l < trial->all.count; l++)
            for (int64_t m = instance->rules.multiplier.low; m <= last_multiplier(&instance->rules);
                 m++)
                least = fmin(least, deviation_of(instance, b, lot_at(&trial->all, l), m));
        trial->rests[b] = trial->rests[b + 1] + least;
    }
}

// The least cost, if that is under `best`. So many of the lot types are under their minimum.
static double brute_force(Trial *trial, size_t branch, size_t types, size_t too_few, int64_t pieces,
                          double cost, double best)
{
    const Instance *instance = &trial->instance;
    const LotRules *rules = &instance->rules;
    if (cost + trial->rests[branch] >= best || pieces > rules->total.high || types > rules->k ||
        too_few > instance->branches - branch)
        return best;
    if (branch == instance->branches)
        return pieces >= rules->total.low ? cost : best;
    for (size_t l = 0; l < trial->all.count; l++)
        for (int64_t m = MAX(rules->multiplier.low, l > 0); m <= last_multiplier(rules); m++) {
            const Lot lot = lot_at(&trial->all, l);
            const int64_t before = trial->ordered[l], after = before + m;
            const bool opens = before == 0 && m > 0;
            trial->ordered[l] = after;
            best = brute_force(trial, branch + 1, types + opens,
                               too_few + (after > 0 && after < rules->min_lots) -
                                   (before > 0 && before < rules->min_lots),
                               pieces + m * pieces_in(lot, instance->sizes),
                               cost + deviation_of(instance, branch, lot, m) +
                                   (opens ? rules->open_cost : 0),
                               best);
            trial->ordered[l] = before;
        }
    return best;
}

// With an odd total and even lots, nothing would prune the brute force.
static bool has_multiple_in_total(const Trial *trial)
{
    const Range total = trial->instance.rules.total;
    for (int64_t divisor = 2; divisor <= MOST_DIVISOR; divisor++) {
        bool divides_all = true;
        for (size_t l = 0; l < trial->all.count; l++)
            divides_all = divides_all &&
                          pieces_in(lot_at(&trial->all, l), trial->instance.sizes) % divisor == 0;
        if (divides_all && total.high / divisor * divisor < total.low)
            return false;
    }
    return true;
}

// Returns the bound, and infinity for both if there is no plan.
static double search(const Trial *trial, double effort, bool is_exact, double *cost)
{
    const Budget budget = {.deadline = INFINITY,
                           .effort = effort,
                           .seed = trial->number,
                           .threads = 1 + trial->number % 2,
                           .is_exact = is_exact};
    Plan plan = {0};
    Buffer reason = {0};
    const bool has_none = is_impossible(&trial->instance, &budget, &plan, &reason);
    buffer_free(&reason);
    if (has_none)
        return *cost = INFINITY;
    const Bound proof = solve_lots(&trial->instance, &(Lots){0}, &budget, &plan);
    LotEvaluation evaluation = evaluate_order(&trial->instance, &plan);
    EXPECT(evaluation.violations.count == 0, "trial %zu: %s", trial->number,
           evaluation.violations.items->text);
    EXPECT(fabs(evaluation.objective - plan.cost) < 1e-8, "trial %zu", trial->number);
    EXPECT(!(proof.root > plan.cost + proof.noise), "trial %zu", trial->number);
    *cost = plan.cost;
    lot_evaluation_free(&evaluation);
    lot_plan_free(&plan);
    return proof.is_exhausted ? *cost : proof.value;
}

int main(void)
{
    for (size_t number = 0; number < trial_count(TRIALS); number++) {
        Rng rng = rng_seeded(number);
        Trial trial = {.number = number};
        draw_trial(&trial, &rng);
        find_rests(&trial);
        double proven = 0, hasty = 0;
        const double bound = search(&trial, number % 3 ? 1 : 1e-3, true, &proven);
        const double optimum = has_multiple_in_total(&trial)
                                   ? brute_force(&trial, 0, 0, 0, 0, 0, proven + 1e-6)
                                   : INFINITY;
        EXPECT(isinf(proven) ? isinf(optimum)
                             : fabs(proven - optimum) < 1e-7 && bound >= optimum * (1 - 1e-6) &&
                                   bound <= optimum + 1e-7,
               "trial %zu: %.9g with bound %.9g, not %.9g", number, proven, bound, optimum);
        EXPECT(!(search(&trial, 1e-5 * (double)(1 + number % 50), false, &hasty) > optimum + 1e-7),
               "trial %zu", number);
        lot_instance_free(&trial.instance);
        dictionary_free(&trial.list);
        dictionary_free(&trial.all);
    }
}
