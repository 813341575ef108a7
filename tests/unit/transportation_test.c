// The cheapest choice of offers within the sizes agrees with trying every one, from any duals.
#include "base/rng.h"
#include "expect.h"
#include "methods/transportation.h"

#include <math.h>

enum { TRIALS = 2000, MOST_ROWS = 8, MOST_GROUPS = 4 };

static double brute_force(const Transportation *problem, size_t row, size_t *sizes)
{
    double least = row < problem->rows ? INFINITY : 0;
    for (size_t g = 0; row == problem->rows && g < problem->groups; g++)
        least = sizes[g] < problem->least[g] || sizes[g] > problem->most[g] ? INFINITY : least;
    for (size_t o = 0; row < problem->rows && o < problem->width; o++) {
        const Offer offer = problem->offers[row * problem->width + o];
        sizes[offer.group]++;
        least = fmin(least, offer.cost + brute_force(problem, row + 1, sizes));
        sizes[offer.group]--;
    }
    return least;
}

static void run_trial(size_t number)
{
    Rng rng = rng_seeded(number);
    const size_t rows = 1 + rng_below(&rng, MOST_ROWS), groups = 1 + rng_below(&rng, MOST_GROUPS),
                 width = 1 + rng_below(&rng, groups);
    Offer offers[MOST_ROWS * MOST_GROUPS] = {0};
    size_t least[MOST_GROUPS] = {0}, most[MOST_GROUPS] = {0}, sizes[MOST_GROUPS] = {0};
    double duals[MOST_GROUPS] = {0};
    // Each row's first offer makes a choice that fits.
    for (size_t row = 0; row < rows; row++) {
        const size_t first = rng_below(&rng, groups);
        sizes[first]++;
        for (size_t o = 0; o < width; o++)
            offers[row * width + o] = (Offer){(uint32_t)((first + o) % groups),
                                              o > 0 && rng_chance(&rng, 0.1)
                                                  ? INFINITY
                                                  : (double)rng_below(&rng, number % 2 ? 3 : 100)};
    }
    for (size_t g = 0; g < groups; g++) {
        const size_t slack = rng_below(&rng, 3);
        least[g] = sizes[g] - MIN(sizes[g], slack);
        most[g] = sizes[g] + rng_below(&rng, 2);
        duals[g] = number % 3 ? (double)rng_below(&rng, 100) - 50 : 0;
        sizes[g] = 0;
    }
    const Transportation problem = {rows, groups, width, offers, least, most, duals};
    const double optimum = brute_force(&problem, 0, sizes);
    uint32_t group_of[MOST_ROWS] = {0};
    solve_transportation(&problem, group_of);
    Offer taken[MOST_ROWS] = {0};
    for (size_t row = 0; row < rows; row++) {
        taken[row] = (Offer){0, INFINITY};
        for (size_t o = row * width; o < (row + 1) * width; o++)
            taken[row] = offers[o].group == group_of[row] ? offers[o] : taken[row];
    }
    const Transportation answer = {rows, groups, 1, taken, least, most, duals};
    EXPECT(brute_force(&answer, 0, sizes) == optimum, "trial %zu", number);
}

int main(void)
{
    for (size_t number = 0; number < trial_count(TRIALS); number++)
        run_trial(number);
}
