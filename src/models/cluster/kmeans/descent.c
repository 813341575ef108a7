#include "descent.h"

#include "base/memory.h"
#include "base/sort.h"
#include "methods/transportation.h"
#include "parameters.h"

#include <math.h>
#include <stdatomic.h>

// Returns whether another round is worth while.
static bool goes_on(const Means *means, Patience patience, size_t round, double *cost)
{
    const double now = rough_cost(means), gain = *cost - now;
    *cost = now;
    return round < MOST_ROUNDS && !budget_is_spent(means->budget) &&
           (patience.least_gain == 0 || gain > patience.least_gain * now) &&
           !(now - HOPELESS_ROUNDS * gain > patience.to_beat * (1 + PROMISING));
}

typedef struct {
    const Means *means;
    double *uppers, *lowers; // on each row's distance to its own mean, and to all others
    double *drifts, greatest_drift;
    uint32_t *nearest;
    atomic_size_t looks;
} Hamerly;

static void find_nearest(void *context, size_t begin, size_t end)
{
    Hamerly *state = context;
    const Means *means = state->means;
    double *distances = NEW(double, means->width);
    size_t looks = 0;
    for (size_t row = begin; row < end; row++) {
        state->uppers[row] += state->drifts[state->nearest[row]];
        state->lowers[row] -= state->greatest_drift;
        if (state->uppers[row] < state->lowers[row])
            continue;
        if (means->width > LANES)
            state->uppers[row] = sqrt(distance_to_mean(means, row, state->nearest[row]));
        if (state->uppers[row] < state->lowers[row])
            continue;
        distances_to_means(means, row, distances);
        double least = INFINITY, second = INFINITY;
        for (size_t g = 0; g < means->k; g++) {
            second = MIN(second, MAX(least, distances[g]));
            least = MIN(least, distances[g]);
        }
        for (uint32_t g = 0; distances[state->nearest[row]] != least; g++)
            state->nearest[row] = g;
        state->uppers[row] = sqrt(least);
        state->lowers[row] = sqrt(second);
        looks++;
    }
    state->looks += looks;
    free(distances);
}

static void run_freely(Means *means, Patience patience)
{
    Hamerly state = {means,
                     NEW(double, means->rows),
                     NEW(double, means->rows),
                     NEW(double, means->k),
                     0,
                     NEW(uint32_t, means->rows),
                     0};
    double cost = INFINITY, row_work = look_work(means);
    for (size_t round = 0, moved = 1; moved > 0; round++) {
        state.looks = 0;
        for_all_rows(means, row_work, find_nearest, &state);
        row_work = 3 + look_work(means) * (double)state.looks / (double)means->rows;
        means->work += row_work * (double)means->rows;
        if (round == 0) {
            COPY(means->group_of, state.nearest, means->rows);
            sum_groups(means);
        }
        moved = round == 0;
        for (size_t row = 0; row < means->rows; row++)
            if (state.nearest[row] != means->group_of[row]) {
                shift_row(means, row, state.nearest[row]);
                moved++;
            }
        state.greatest_drift = 0;
        for (size_t g = 0; g < means->k; g++) {
            state.drifts[g] = recenter_mean(means, g);
            state.greatest_drift = MAX(state.greatest_drift, state.drifts[g]);
        }
        if (!goes_on(means, patience, round, &cost))
            break;
    }
    FREE_ALL(state.uppers, state.lowers, state.drifts, state.nearest);
}

// Each row takes the nearest group that has room, as long as enough rows are left for the others.
static void place_greedily(Means *means, SizeLimits sizes)
{
    size_t *counts = NEW(size_t, means->k), lack = 0;
    double *distances = NEW(double, means->width);
    for (size_t g = 0; g < means->k; g++)
        lack += sizes.least[g];
    for (size_t row = 0; row < means->rows; row++) {
        const size_t *limits = lack < means->rows - row ? sizes.most : sizes.least;
        size_t best = NONE;
        distances_to_means(means, row, distances);
        for (size_t g = 0; g < means->k; g++)
            best = counts[g] < limits[g] && (best == NONE || distances[g] < distances[best]) ? g
                                                                                             : best;
        lack -= counts[best]++ < sizes.least[best];
        means->group_of[row] = (uint32_t)best;
    }
    means->work += 2 * look_work(means) * (double)means->rows;
    FREE_ALL(counts, distances);
}

typedef struct {
    const Means *means;
    Transportation problem;
    Offer *offers;
} Offering;

// A row's own group is always among them, and so the sizes can be kept.
static void make_offers(void *context, size_t begin, size_t end)
{
    const Offering *offering = context;
    const Means *means = offering->means;
    const size_t width = offering->problem.width;
    const double *duals = offering->problem.duals;
    double *distances = NEW(double, means->width), values[OFFERS] = {-INFINITY};
    for (size_t row = begin; row < end; row++) {
        Offer *offers = offering->offers + row * width;
        const uint32_t own = means->group_of[row];
        distances_to_means(means, row, distances);
        *offers = (Offer){own, means->weights[row] * distances[own]};
        for (uint32_t g = 0, count = 1; g < means->k; g++) {
            const double cost = means->weights[row] * distances[g], value = cost + duals[g];
            if (g == own || (count == width && value >= values[width - 1]))
                continue;
            size_t place = count < width ? count++ : width - 1;
            for (; value < values[place - 1]; place--) {
                values[place] = values[place - 1];
                offers[place] = offers[place - 1];
            }
            values[place] = value;
            offers[place] = (Offer){g, cost};
        }
    }
    free(distances);
}

static void run_within(Means *means, SizeLimits sizes, Patience patience)
{
    const size_t width = MIN(means->k, OFFERS);
    const double row_work = look_work(means) + 40 + 1.5 * (double)means->k;
    Offer *offers = NEW(Offer, means->rows * width);
    Offering offering = {
        means,
        {means->rows, means->k, width, offers, sizes.least, sizes.most, NEW(double, means->k)},
        offers};
    double cost = INFINITY, drift = 1;
    for (size_t round = 0; drift > 0; round++) {
        for_all_rows(means, row_work, make_offers, &offering);
        means->work += row_work * (double)means->rows +
                       solve_transportation(&offering.problem, means->group_of);
        sum_groups(means);
        drift = 0;
        for (size_t g = 0; g < means->k; g++)
            drift += recenter_mean(means, g);
        if (!goes_on(means, patience, round, &cost))
            break;
    }
    FREE_ALL(offers, offering.problem.duals);
}

void run_lloyd(Means *means, SizeLimits sizes, bool is_placed, Patience patience)
{
    if (sizes.most && !is_placed)
        place_greedily(means, sizes);
    if (sizes.most)
        run_within(means, sizes, patience);
    else
        run_freely(means, patience);
}

// What a row at a squared distance of 1 adds to a group's cost; with a negative weight, takes off.
static double pull_of(double mass, double weight)
{
    return mass + weight > 1e-12 * mass ? weight * mass / (mass + weight) : 0;
}

static size_t best_move(const Means *means, size_t row, SizeLimits sizes, const size_t *counts,
                        double *distances)
{
    const size_t own = means->group_of[row];
    if (sizes.most && counts[own] == sizes.least[own])
        return own;
    distances_to_means(means, row, distances);
    const double weight = means->weights[row];
    double least = -pull_of(means->masses[own], -weight) * distances[own] * (1 - 1e-10);
    size_t best = own;
    for (size_t g = 0; g < means->k; g++) {
        const double mass = means->counts[g] ? means->masses[g] : 0;
        if (weight * mass * distances[g] >= least * (mass + weight) || g == own ||
            (sizes.most && counts[g] == sizes.most[g]))
            continue;
        least = pull_of(mass, weight) * distances[g];
        best = g;
    }
    return best;
}

// What it adds to a group's cost if one row leaves and another joins, at these squared distances
// from its mean and from each other.
static double change_of_swap(double mass, double leaving, double left, double joining,
                             double joined, double between)
{
    const double pull = joining * joining * joined + leaving * leaving * left -
                        joining * leaving * (joined + left - between);
    return mass + joining - leaving > 1e-12 * mass
               ? joining * joined - leaving * left - pull / (mass + joining - leaving)
               : INFINITY;
}

// `distances` has each row's to all means.
static bool try_swap(Means *means, size_t a, size_t b, const double *distances)
{
    const size_t g = means->group_of[a], h = means->group_of[b];
    const double *of_a = distances + a * means->width, *of_b = distances + b * means->width,
                 *weights = means->weights;
    double between = 0;
    for (size_t axis = 0; axis < means->dimensions; axis++) {
        const double gap = means->points[a * means->dimensions + axis] -
                           means->points[b * means->dimensions + axis];
        between += gap * gap;
    }
    means->work += 20 + (double)means->dimensions;
    if (change_of_swap(means->masses[g], weights[a], of_a[g], weights[b], of_b[g], between) +
            change_of_swap(means->masses[h], weights[b], of_b[h], weights[a], of_a[h], between) >=
        -1e-10 * (weights[a] * of_a[g] + weights[b] * of_b[h]))
        return false;
    shift_row(means, a, h);
    shift_row(means, b, g);
    recenter_mean(means, g);
    recenter_mean(means, h);
    return true;
}

// The rows of one group that lose least in another.
static size_t list_keenest(const Means *means, const Buckets *members, size_t from, size_t to,
                           const double *distances, Ranked *keenest)
{
    const size_t count = bucket_size(members, from);
    for (size_t m = 0; m < count; m++) {
        const size_t row = bucket_members(members, from)[m];
        keenest[m] = (Ranked){means->weights[row] * (distances[row * means->width + to] -
                                                     distances[row * means->width + from]),
                              row};
    }
    select_least(keenest, count, SWAPPED_ROWS);
    return MIN(count, SWAPPED_ROWS);
}

// Each group takes part in one swap at most.
static void swap_exactly(Means *means)
{
    double *distances = NEW(double, means->rows * means->width);
    size_t *labels = NEW(size_t, means->rows);
    for (size_t row = 0; row < means->rows; row++) {
        distances_to_means(means, row, distances + row * means->width);
        labels[row] = means->group_of[row];
    }
    Buckets members = buckets_of(labels, means->rows, means->k);
    Ranked *here = NEW(Ranked, means->rows), *there = NEW(Ranked, means->rows);
    bool *has_changed = NEW(bool, means->k);
    for (size_t g = 0; g < means->k; g++)
        for (size_t h = 0; h < g && !has_changed[g]; h++) {
            const size_t ours = has_changed[h]
                                    ? 0
                                    : list_keenest(means, &members, g, h, distances, here),
                         theirs = ours ? list_keenest(means, &members, h, g, distances, there) : 0;
            for (size_t pair = 0; pair < ours * theirs && !has_changed[g]; pair++)
                has_changed[g] = has_changed[h] = try_swap(means, here[pair / theirs].index,
                                                           there[pair % theirs].index, distances);
        }
    means->work += (double)means->rows * (look_work(means) + 6 * (double)means->k);
    buckets_free(&members);
    FREE_ALL(distances, labels, here, there, has_changed);
}

void move_exactly(Means *means, SizeLimits sizes)
{
    size_t *counts = NEW(size_t, means->k);
    double *distances = NEW(double, means->width), cost = INFINITY;
    for (size_t row = 0; row < means->rows; row++)
        counts[means->group_of[row]]++;
    for (size_t round = 0;
         goes_on(means,
                 (Patience){(double)(means->rows * means->k) <= MOST_TRIAL_CELLS ? 1e-12
                                                                                 : ROUGH_GAIN / 10,
                            INFINITY},
                 round, &cost);
         round++) {
        for (size_t row = 0; row < means->rows; row++) {
            const size_t own = means->group_of[row],
                         best = best_move(means, row, sizes, counts, distances);
            if (best == own)
                continue;
            counts[own]--;
            counts[best]++;
            shift_row(means, row, best);
            recenter_mean(means, own);
            recenter_mean(means, best);
        }
        if (sizes.most && (double)(means->rows * means->k) <= MOST_TRIAL_CELLS)
            swap_exactly(means);
        means->work += 1.5 * look_work(means) * (double)means->rows;
    }
    FREE_ALL(counts, distances);
}
