// Packing agrees with brute force, and finds perfect packings that are hidden in large problems.
#include "base/memory.h"
#include "base/rng.h"
#include "expect.h"
#include "methods/bin_packing.h"
#include "methods/loads.h"

#include <math.h>

enum { TRIALS = 4000, MOST_ROWS = 9, MOST_GROUPS = 4 };

static const Budget BUDGET = {.deadline = INFINITY, .effort = 1};

static bool can_pack(const Bins *bins, size_t row, int64_t *rooms)
{
    bool is_packed = row == bins->rows;
    for (size_t g = 0; g < bins->groups && !is_packed; g++) {
        rooms[g] -= bins->demands[row];
        is_packed = rooms[g] >= 0 && can_pack(bins, row + 1, rooms);
        rooms[g] += bins->demands[row];
    }
    return is_packed;
}

static void expect_fit(const Bins *bins, const size_t *group_of, size_t trial)
{
    int64_t *rooms = CLONE(bins->capacities, bins->groups);
    for (size_t row = 0; row < bins->rows; row++) {
        rooms[group_of[row]] -= bins->demands[row];
        EXPECT(rooms[group_of[row]] >= 0, "trial %zu", trial);
    }
    free(rooms);
}

static void test_small(size_t trial)
{
    Rng rng = rng_seeded(trial);
    int64_t demands[MOST_ROWS] = {0}, capacities[MOST_GROUPS] = {0}, total = 0;
    const Bins bins = {1 + rng_below(&rng, MOST_ROWS), 1 + rng_below(&rng, MOST_GROUPS), demands,
                       capacities};
    for (size_t row = 0; row < bins.rows; row++)
        total += demands[row] = (int64_t)rng_below(&rng, trial % 2 ? 6 : 40);
    for (size_t g = 0; g < bins.groups; g++)
        capacities[g] =
            total / (int64_t)bins.groups + (int64_t)(trial % 3 ? rng_below(&rng, 4) : 1);
    const Packing expected = can_pack(&bins, 0, capacities) ? PACKED : UNPACKABLE;
    for (size_t way = 0; way < 2; way++) {
        size_t group_of[MOST_ROWS] = {0};
        EXPECT((way ? pack(&bins, group_of, &BUDGET)
                    : pack_exhaustively(&bins, group_of, INFINITY, &BUDGET)) == expected,
               "trial %zu", trial);
        if (expected == PACKED)
            expect_fit(&bins, group_of, trial);
    }
}

// Each capacity is cut into so many rows, none of which is far from the mean.
static void test_perfect(size_t groups, size_t size, int64_t capacity)
{
    Rng rng = rng_seeded(groups);
    int64_t *demands = NEW(int64_t, groups * size), *capacities = NEW(int64_t, groups);
    size_t *group_of = NEW(size_t, groups * size);
    for (size_t row = 0; row < groups * size; row++) {
        const int64_t mean = (capacity - capacities[row / size]) / (int64_t)(size - row % size);
        demands[row] = row % size == size - 1
                           ? mean
                           : mean * 3 / 4 + (int64_t)rng_below(&rng, (size_t)mean / 2);
        capacities[row / size] += demands[row];
        group_of[row] = rng_below(&rng, groups);
    }
    const Bins bins = {groups * size, groups, demands, capacities};
    EXPECT(pack(&bins, group_of, &BUDGET) == PACKED, "%zu groups of %zu", groups, size);
    expect_fit(&bins, group_of, groups);
    free(demands);
    free(capacities);
    free(group_of);
}

static void test_decimals(void)
{
    LoadUnit unit;
    int64_t *demands = whole_demands((double[]){0.1, 0.2, 1.15, 0}, 4, &unit);
    EXPECT(demands[0] + demands[1] == whole_capacity(0.3, unit), "tenths");
    EXPECT(demands[2] > whole_capacity(1.149999999, unit) && demands[3] == 0, "hundredths");
    EXPECT(whole_capacity(INFINITY, unit) == demands[0] + demands[1] + demands[2], "no limit");
    free(demands);
}

int main(void)
{
    for (size_t trial = 0; trial < TRIALS; trial++)
        test_small(trial);
    test_perfect(20, 3, 1000);
    test_perfect(167, 3, 1000);
    test_perfect(50, 5, 10000);
    test_perfect(500, 20, 1000000);
    test_decimals();
}
