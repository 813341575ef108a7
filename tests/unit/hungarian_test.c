// The cheapest matching agrees with trying every one.
#include "base/rng.h"
#include "expect.h"
#include "methods/hungarian.h"

#include <math.h>

enum { TRIALS = 500, MOST_COLUMNS = 6 };

static double brute_force(const double *costs, size_t rows, size_t columns, unsigned taken)
{
    double least = rows == 0 ? 0 : INFINITY;
    for (size_t c = 0; rows > 0 && c < columns; c++)
        if (!(taken >> c & 1))
            least = fmin(
                least, costs[c] + brute_force(costs + columns, rows - 1, columns, taken | 1U << c));
    return least;
}

int main(void)
{
    for (size_t number = 0; number < trial_count(TRIALS); number++) {
        Rng rng = rng_seeded(number);
        const size_t columns = 1 + rng_below(&rng, MOST_COLUMNS),
                     rows = rng_below(&rng, columns + 1);
        double costs[MOST_COLUMNS * MOST_COLUMNS] = {0}, sum = 0;
        for (size_t cell = 0; cell < rows * columns; cell++)
            costs[cell] = (double)rng_below(&rng, number % 2 ? 3 : 100) - 1;
        size_t *column_of = cheapest_matching(costs, rows, columns);
        unsigned taken = 0;
        for (size_t row = 0; row < rows; row++) {
            EXPECT(!(taken >> column_of[row] & 1), "trial %zu", number);
            taken |= 1U << column_of[row];
            sum += costs[row * columns + column_of[row]];
        }
        EXPECT(sum == brute_force(costs, rows, columns, 0), "trial %zu", number);
        free(column_of);
    }
}
