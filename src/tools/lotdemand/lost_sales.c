#include "lost_sales.h"

#include "base/memory.h"
#include "base/message.h"

#include <math.h>

enum { SIZE, BRANCH, CELL, PAIR, FACTORS };
enum { MOST_ROUNDS = 300, ROUNDS_PER_SHAPE = 10, MOST_SAMPLED = 10000 };

// The fit ends when no size's share changes by more in a round.
static const double TOLERANCE = 1e-6;
// A frailty's variance is one over its shape. The shapes that are tried double from the least.
static const double LEAST_SHAPE = 0.25;
enum { SHAPES = 14 };

typedef struct {
    uint32_t *level_of; // for each offer
    Tally levels;       // with their sales
    double *values, *expected;
    double shape; // 0 for a factor that is free
} Factor;

typedef struct {
    const Ledger *ledger;
    const Stock *stock;
    size_t count; // of offers
    Factor factors[FACTORS];
    double *paces, *earlier; // for each day; and the sum of the product's paces before it
    double *wholes;          // the same sum for all days of a product
    double *fractions;       // of its last day, for which each offer was in stock
    double *exposures;       // the sum of the paces while it was
} Fit;

static void set_up_factors(Fit *fit)
{
    const Ledger *ledger = fit->ledger;
    for (size_t f = 0; f < FACTORS; f++) {
        Factor *factor = &fit->factors[f];
        factor->level_of = NEW(uint32_t, fit->count);
        for (size_t o = 0; o < fit->count; o++) {
            const Entry offer = ledger->supplies.entries[o],
                        shelf = ledger->shelves.entries[offer.second];
            const size_t within[] = {[SIZE] = shelf.second,
                                     [BRANCH] = shelf.first,
                                     [CELL] = offer.second,
                                     [PAIR] = shelf.first};
            factor->level_of[o] =
                tally_add(&factor->levels,
                          f == PAIR ? offer.first : ledger->products.entries[offer.first].first,
                          within[f], fit->stock->offers[o].sold);
        }
        tally_close(&factor->levels);
        factor->values = NEW(double, factor->levels.count);
        factor->expected = NEW(double, factor->levels.count);
        for (size_t level = 0; level < factor->levels.count; level++)
            factor->values[level] = 1;
    }
}

// The product of the factors, but for one or NONE.
static double rate_of(const Fit *fit, size_t offer, size_t without)
{
    double rate = 1;
    for (size_t f = 0; f < FACTORS; f++)
        rate *= f == without ? 1 : fit->factors[f].values[fit->factors[f].level_of[offer]];
    return rate;
}

// A day's pace is its sales over the rates of all that was in stock (Breslow's estimator).
static void fit_paces(Fit *fit)
{
    const size_t *first_day = fit->stock->first_day, products = fit->ledger->products.count;
    double *ending = NEW(double, first_day[products]), *partial = NEW(double, first_day[products]),
           *lasting = NEW(double, products);
    for (size_t o = 0; o < fit->count; o++) {
        const size_t day = fit->stock->offers[o].last_day;
        const double rate = rate_of(fit, o, NONE);
        if (day == NONE) {
            lasting[fit->ledger->supplies.entries[o].first] += rate;
        } else {
            ending[day] += rate;
            partial[day] += rate * fit->fractions[o];
        }
    }
    for (size_t p = 0; p < products; p++) {
        for (size_t day = first_day[p + 1]; day-- > first_day[p];) {
            const double rates = lasting[p] + partial[day];
            fit->paces[day] = rates > 0 ? fit->stock->day_sales[day] / rates : 0;
            lasting[p] += ending[day];
        }
        fit->wholes[p] = 0;
        for (size_t day = first_day[p]; day < first_day[p + 1]; day++) {
            fit->earlier[day] = fit->wholes[p];
            fit->wholes[p] += fit->paces[day];
        }
    }
    FREE_ALL(ending, partial, lasting);
}

// The mean time of the last of so many sales, given that it came within a day whose mean is this:
// sales / mean * P(N > sales) / P(N >= sales), for a Poisson N.
static double mean_sellout_time(double sales, double mean)
{
    double term = 1 / (sales + 1), sum = term;
    for (size_t more = 2; term > 1e-9 * sum && sum * mean < 1e9; more++)
        sum += term *= mean / (sales + (double)more);
    return sales * sum / (1 + mean * sum);
}

static void fit_exposures(Fit *fit)
{
    for (size_t o = 0; o < fit->count; o++) {
        const Offer offer = fit->stock->offers[o];
        if (offer.last_day == NONE) {
            fit->exposures[o] = fit->wholes[fit->ledger->supplies.entries[o].first];
            continue;
        }
        const double pace = fit->paces[offer.last_day];
        fit->fractions[o] = mean_sellout_time(offer.last_sold, pace * rate_of(fit, o, NONE));
        fit->exposures[o] = fit->earlier[offer.last_day] + fit->fractions[o] * pace;
    }
}

// By the negative binomial likelihood of the levels' sales, or of an even sample of them.
static double likeliest_shape(const Factor *factor)
{
    double best = 0, highest = -INFINITY;
    for (int doublings = SHAPES; doublings-- > 0;) {
        const double shape = ldexp(LEAST_SHAPE, doublings), at_zero = lgamma(shape);
        double likelihood = 0;
        for (size_t level = 0; level < factor->levels.count;
             level += factor->levels.count / MOST_SAMPLED + 1) {
            const double sold = factor->levels.entries[level].sum;
            likelihood += lgamma(shape + sold) - at_zero + shape * log(shape) -
                          (shape + sold) * log(shape + factor->expected[level]);
        }
        best = likelihood > highest ? shape : best;
        highest = fmax(likelihood, highest);
    }
    return best;
}

// Returns the greatest change, as a share.
static double fit_factor(Fit *fit, size_t f, bool fits_shape)
{
    Factor *factor = &fit->factors[f];
    CLEAR(factor->expected, factor->levels.count);
    for (size_t o = 0; o < fit->count; o++)
        factor->expected[factor->level_of[o]] += rate_of(fit, o, f) * fit->exposures[o];
    if (fits_shape && f != SIZE)
        factor->shape = likeliest_shape(factor);
    double change = 0;
    for (size_t level = 0; level < factor->levels.count; level++) {
        const double expected = factor->expected[level] + factor->shape,
                     before = factor->values[level];
        if (expected > 0)
            factor->values[level] = (factor->levels.entries[level].sum + factor->shape) / expected;
        change = fmax(change, before > 0 ? fabs(factor->values[level] / before - 1) : 0);
    }
    return change;
}

static void fit_model(Fit *fit)
{
    for (size_t o = 0; o < fit->count; o++)
        fit->fractions[o] = 1;
    double change = INFINITY;
    for (size_t round = 0; round < MOST_ROUNDS && (change > TOLERANCE || round <= ROUNDS_PER_SHAPE);
         round++) {
        fit_paces(fit);
        fit_exposures(fit);
        change = fit_factor(fit, SIZE, false);
        for (size_t f = BRANCH; f < FACTORS; f++)
            fit_factor(fit, f, round % ROUNDS_PER_SHAPE == 0);
    }
}

static void warn_of_sudden_sellouts(const Fit *fit)
{
    size_t count = 0;
    for (size_t o = 0; o < fit->count; o++) {
        const size_t day = fit->stock->offers[o].last_day;
        count += day != NONE && fit->earlier[day] == 0;
    }
    if (2 * count > fit->count)
        warn("%zu of %zu offers sold out by the first day that counts, which leaves --in-stock "
             "little to judge by",
             count, fit->count);
}

Tally sales_with_lost_ones(const Ledger *ledger, const Stock *stock)
{
    const size_t count = ledger->supplies.count, days = stock->first_day[ledger->products.count];
    Fit fit = {.ledger = ledger,
               .stock = stock,
               .count = count,
               .paces = NEW(double, days),
               .earlier = NEW(double, days),
               .wholes = NEW(double, ledger->products.count),
               .fractions = NEW(double, count),
               .exposures = NEW(double, count)};
    set_up_factors(&fit);
    fit_model(&fit);
    warn_of_sudden_sellouts(&fit);
    const Tally sales = {.entries = CLONE(ledger->supplies.entries, count), .count = count};
    for (size_t o = 0; o < count; o++) {
        const double missed = fit.wholes[sales.entries[o].first] - fit.exposures[o];
        sales.entries[o].sum = stock->offers[o].sold + rate_of(&fit, o, NONE) * MAX(missed, 0);
    }
    for (Factor *factor = fit.factors; factor < fit.factors + FACTORS; factor++) {
        tally_free(&factor->levels);
        FREE_ALL(factor->level_of, factor->values, factor->expected);
    }
    FREE_ALL(fit.paces, fit.earlier, fit.wholes, fit.fractions, fit.exposures);
    return sales;
}
