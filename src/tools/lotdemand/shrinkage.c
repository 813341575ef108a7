#include "shrinkage.h"

#include "base/memory.h"
#include "base/message.h"

#include <math.h>

enum { CURVE_ROUNDS = 8, SIGNAL_ROUNDS = 30 };
// Fewer make no chain whose curve would be worth a warning.
enum { FEWEST_BRANCHES = 5 };

// Pure chance gives a dispersion of 1, which counts as so many degrees of freedom.
static const double PRIOR_FREEDOM = 4;
// Noise matters if a curve's root sum of squared errors exceeds this.
static const double NOTABLE_ERROR = 0.1;

// Of the rows of each group.
typedef struct {
    const History *history;
    const double *demand;
    double *curves;  // for each group and size, with a sum of 1
    double *volumes; // for each row, with its unknown cells
    double *noises;  // for each row; infinite if it sold nothing
    double *signals; // for each group
} Chains;

static size_t group_of(const History *history, size_t row)
{
    return history->places[row].first;
}

static double *curve_of(const Chains *chains, size_t row)
{
    return chains->curves + group_of(chains->history, row) * chains->history->sizes;
}

static void fit_volumes(const Chains *chains)
{
    const size_t sizes = chains->history->sizes;
    for (size_t row = 0; row < chains->history->rows; row++) {
        const double *cells = chains->demand + row * sizes, *curve = curve_of(chains, row);
        double sum = 0, share = 0;
        for (size_t s = 0; s < sizes; s++) {
            sum += fmax(cells[s], 0);
            share += isnan(cells[s]) ? 0 : curve[s];
        }
        chains->volumes[row] = share > 0 ? sum / share : 0;
    }
}

static void normalize(double *curve, size_t sizes)
{
    double sum = 0;
    for (size_t s = 0; s < sizes; s++)
        sum += curve[s];
    for (size_t s = 0; sum > 0 && s < sizes; s++)
        curve[s] /= sum;
}

// Curves and volumes are fitted by turns, so that a size is judged only where it is known.
static void fit_curves(const Chains *chains)
{
    const History *history = chains->history;
    const size_t sizes = history->sizes, count = history->groups * sizes;
    double *sums = NEW(double, count), *volumes = NEW(double, count);
    for (size_t row = 0; row < history->rows; row++)
        chains->volumes[row] = 1;
    for (size_t round = 0; round < (history->lists_offers ? CURVE_ROUNDS : 1); round++) {
        CLEAR(sums, count);
        CLEAR(volumes, count);
        for (size_t row = 0; row < history->rows; row++)
            for (size_t s = 0, place = group_of(history, row) * sizes; s < sizes; s++, place++) {
                const double cell = chains->demand[row * sizes + s];
                sums[place] += fmax(cell, 0);
                volumes[place] += isnan(cell) ? 0 : chains->volumes[row];
            }
        for (size_t place = 0; place < count; place++)
            chains->curves[place] = volumes[place] > 0 ? sums[place] / volumes[place] : 0;
        for (size_t group = 0; group < history->groups; group++)
            normalize(chains->curves + group * sizes, sizes);
        fit_volumes(chains);
    }
    FREE_ALL(sums, volumes);
}

// The expected squared distance of one piece's size from the curve.
static double spread_of(const double *curve, size_t sizes)
{
    double spread = 1;
    for (size_t s = 0; s < sizes; s++)
        spread -= curve[s] * curve[s];
    return MAX(spread, 0);
}

// A piece weighs as much as `weights` says of its sale's first number, so a row's pieces are worth
// fewer than they are (Kish's effective sample size).
static void find_noises(const Chains *chains, const Entry *sales, const double *weights)
{
    const History *history = chains->history;
    double *sums = NEW(double, history->rows);
    for (const Entry *sale = sales; sale < sales + history->count; sale++) {
        const size_t row = sale->second / (uint32_t)history->sizes;
        sums[row] += sale->sum * weights[sale->first];
        chains->noises[row] += sale->sum * weights[sale->first] * weights[sale->first];
    }
    for (size_t row = 0; row < history->rows; row++)
        chains->noises[row] = sums[row] > 0 ? chains->noises[row] / (sums[row] * sums[row]) *
                                                  spread_of(curve_of(chains, row), history->sizes)
                                            : INFINITY;
    free(sums);
}

static double distance_from_chain(const Chains *chains, size_t row)
{
    const size_t sizes = chains->history->sizes;
    double sum = 0;
    for (size_t s = 0; s < sizes; s++) {
        const double gap =
            chains->demand[row * sizes + s] / chains->volumes[row] - curve_of(chains, row)[s];
        sum += isnan(gap) ? 0 : gap * gap;
    }
    return sum;
}

// The mean of distance less noise, in which each row weighs by the precision that the last mean
// gives it.
static void find_signals(const Chains *chains)
{
    const History *history = chains->history;
    double *distances = NEW(double, history->rows), *sums = NEW(double, history->groups),
           *weights = NEW(double, history->groups);
    for (size_t row = 0; row < history->rows; row++)
        distances[row] = distance_from_chain(chains, row);
    for (size_t round = 0; round < SIGNAL_ROUNDS; round++) {
        CLEAR(sums, history->groups);
        CLEAR(weights, history->groups);
        for (size_t row = 0; row < history->rows; row++) {
            const size_t group = group_of(history, row);
            const double noise = chains->noises[row], variance = chains->signals[group] + noise;
            if (isinf(noise) || variance < 1e-100)
                continue;
            sums[group] += (distances[row] - noise) / (variance * variance);
            weights[group] += 1 / (variance * variance);
        }
        for (size_t group = 0; group < history->groups; group++)
            chains->signals[group] = weights[group] > 0 ? MAX(sums[group] / weights[group], 0) : 0;
    }
    FREE_ALL(distances, sums, weights);
}

static Chains chains_of(const History *history, const double *demand)
{
    const Chains chains = {history,
                           demand,
                           NEW(double, history->groups * history->sizes),
                           NEW(double, history->rows),
                           NEW(double, history->rows),
                           NEW(double, history->groups)};
    fit_curves(&chains);
    return chains;
}

static void chains_free(const Chains *chains)
{
    FREE_ALL(chains->curves, chains->volumes, chains->noises, chains->signals);
}

static double kept_share(const Chains *chains, size_t row)
{
    const double signal = chains->signals[group_of(chains->history, row)];
    return chains->noises[row] > 0 ? signal / (signal + chains->noises[row]) : 1;
}

// Each product's own curve, from its mean sales in an offer.
static double *curves_of_products(const History *history)
{
    const size_t sizes = history->sizes;
    double *curves = NEW(double, history->products *sizes),
           *offers = NEW(double, history->products *sizes);
    for (const Entry *sale = history->sales; sale < history->sales + history->count; sale++) {
        curves[sale->first * sizes + sale->second % sizes] += sale->sum;
        offers[sale->first * sizes + sale->second % sizes]++;
    }
    for (size_t place = 0; history->lists_offers && place < history->products * sizes; place++)
        curves[place] /= MAX(offers[place], 1);
    free(offers);
    return curves;
}

// For each pair of product and row, its sales in each size less what the product's curve expects.
// Returns the squared distance that chance alone would give each.
static double *find_residuals(const History *history, const Tally *pairs, const Entry *sales,
                              double *residuals)
{
    const size_t sizes = history->sizes;
    double *curves = curves_of_products(history), *spreads = NEW(double, pairs->count),
           *curve = NEW(double, sizes);
    bool *is_offered = NEW(bool, pairs->count *sizes);
    for (const Entry *sale = sales; sale < sales + history->count; sale++) {
        residuals[sale->first * sizes + sale->second % sizes] += sale->sum;
        is_offered[sale->first * sizes + sale->second % sizes] = true;
    }
    for (size_t p = 0; p < pairs->count; p++) {
        for (size_t s = 0; s < sizes; s++)
            curve[s] = !history->lists_offers || is_offered[p * sizes + s]
                           ? curves[pairs->entries[p].first * sizes + s]
                           : 0;
        normalize(curve, sizes);
        spreads[p] = spread_of(curve, sizes);
        for (size_t s = 0; s < sizes; s++)
            residuals[p * sizes + s] -= pairs->entries[p].sum * curve[s];
    }
    FREE_ALL(curves, curve, is_offered);
    return spreads;
}

// Pieces are not always bought one by one. How far the products in one branch disagree shows how
// many times the noise of pure chance there is. It is never taken to be less.
static void scale_by_dispersion(const Chains *chains, const Tally *pairs, const Entry *sales)
{
    const History *history = chains->history;
    const size_t sizes = history->sizes;
    double *residuals = NEW(double, pairs->count *sizes),
           *means = NEW(double, history->rows *sizes), *pieces = NEW(double, history->rows),
           *seen = NEW(double, history->groups), *expected = NEW(double, history->groups);
    double *spreads = find_residuals(history, pairs, sales, residuals);
    for (size_t p = 0; p < pairs->count; p++) {
        const size_t row = pairs->entries[p].second;
        pieces[row] += pairs->entries[p].sum;
        for (size_t s = 0; s < sizes; s++)
            means[row * sizes + s] += residuals[p * sizes + s];
    }
    for (size_t p = 0; p < pairs->count; p++) {
        const size_t row = pairs->entries[p].second, group = group_of(history, row);
        const double sold = pairs->entries[p].sum;
        for (size_t s = 0; sold > 0 && s < sizes; s++)
            seen[group] +=
                sold *
                pow(residuals[p * sizes + s] / sold - means[row * sizes + s] / pieces[row], 2);
        expected[group] += sold > 0 ? spreads[p] * (1 - sold / pieces[row]) : 0;
    }
    for (size_t row = 0; row < history->rows; row++) {
        const size_t group = group_of(history, row);
        chains->noises[row] *=
            fmax((seen[group] + PRIOR_FREEDOM) / (expected[group] + PRIOR_FREEDOM), 1);
    }
    FREE_ALL(residuals, means, pieces, seen, expected, spreads);
}

void shrink_curves(const History *history, bool is_separate, double *demand)
{
    const size_t sizes = history->sizes;
    const Chains chains = chains_of(history, demand);
    Tally pairs = {0};
    Entry *sales = sales_by_pair(history, &pairs);
    const History within_rows = history_within_rows(history, &pairs, sales);
    double *weights = weights_of_pieces(is_separate ? &within_rows : history);
    find_noises(&chains, is_separate ? sales : history->sales, weights);
    scale_by_dispersion(&chains, &pairs, sales);
    find_signals(&chains);
    for (size_t row = 0; row < history->rows; row++) {
        const double kept = kept_share(&chains, row), *curve = curve_of(&chains, row);
        for (size_t s = 0; s < sizes && chains.volumes[row] > 0; s++) {
            double *cell = &demand[row * sizes + s];
            const double usual = chains.volumes[row] * curve[s];
            *cell = isnan(*cell) && usual > 0 ? usual : usual + kept * (*cell - usual);
        }
    }
    tally_free(&pairs);
    FREE_ALL(sales, weights);
    chains_free(&chains);
}

void warn_of_thin_branches(const History *history, const double *demand)
{
    const Chains chains = chains_of(history, demand);
    double *weights = weights_of_pieces(history);
    find_noises(&chains, history->sales, weights);
    find_signals(&chains);
    size_t thin = 0, selling = 0;
    for (size_t row = 0; row < history->rows; row++) {
        const double noise = chains.noises[row];
        selling += isfinite(noise) ? 1U : 0U;
        thin += isfinite(noise) && noise > NOTABLE_ERROR * NOTABLE_ERROR &&
                kept_share(&chains, row) < 0.5;
    }
    if (2 * thin > selling && selling >= FEWEST_BRANCHES * history->groups)
        warn(
            "%zu of %zu branches sold so little that their size curves are mostly chance; --shrink "
            "pulls them towards the chain's",
            thin, selling);
    free(weights);
    chains_free(&chains);
}
