// A local search: two groups at a time exchange up to two rows each. It lowers the overload, or
// else gathers the free room, which later takes a whole row.
#include "bin_packing.h"

#include "base/memory.h"
#include "base/rng.h"
#include "base/sort.h"

#include <math.h>

enum {
    SAMPLE = 20,
    BUNDLES = 1 + SAMPLE * (SAMPLE + 1) / 2,
    MOST_DIVISORS = 300,
    DEFAULT_ROUNDS = 5
};

static const double FIRST_TRIES = 2000, BRIEF_TRIES = 40, STEPS_PER_TRY = 100;

typedef struct {
    size_t *rows, count, capacity;
    int64_t excess; // negative for room
} Bin;

typedef struct {
    const Bins *bins;
    Bin *contents;
    int64_t overload;
    Rng rng;
} Packer;

// The first few rows of a bin, by their places; NONE for fewer than two.
typedef struct {
    int64_t demand;
    size_t places[2];
} Bundle;

static void put(Packer *packer, Bin *bin, size_t row)
{
    RESERVE(bin->rows, bin->capacity, bin->count + 1);
    bin->rows[bin->count++] = row;
    bin->excess += packer->bins->demands[row];
}

static size_t draw_bundles(Packer *packer, Bin *bin, Bundle *bundles)
{
    const int64_t *demands = packer->bins->demands;
    size_t count = 0;
    bundles[count++] = (Bundle){0, {NONE, NONE}};
    for (size_t i = 0; i < MIN(bin->count, SAMPLE); i++) {
        const size_t other = i + rng_below(&packer->rng, bin->count - i), row = bin->rows[other];
        bin->rows[other] = bin->rows[i];
        bin->rows[i] = row;
        bundles[count++] = (Bundle){demands[row], {i, NONE}};
        for (size_t j = 0; j < i; j++)
            bundles[count++] = (Bundle){demands[row] + demands[bin->rows[j]], {i, j}};
    }
    return count;
}

// The bundle's places descend, and come before any rows that were put since.
static void hand_over(Packer *packer, Bin *from, Bundle bundle, Bin *to)
{
    for (size_t p = 0; p < 2 && bundle.places[p] != NONE; p++) {
        const size_t row = from->rows[bundle.places[p]];
        from->rows[bundle.places[p]] = from->rows[--from->count];
        from->excess -= packer->bins->demands[row];
        put(packer, to, row);
    }
}

static int64_t overload_of(int64_t a, int64_t b)
{
    return MAX(a, 0) + MAX(b, 0);
}

// The first of the ascending items whose key is at least this, or the last.
static size_t place_of(const Ranked *items, size_t count, int64_t key)
{
    size_t place = 0;
    for (; count > 1; count -= count / 2)
        place += items[place + count / 2 - 1].key < (double)key ? count / 2 : 0;
    return place;
}

typedef enum {
    LOWER,  // only to lower the overload, for any other exchange scatters rows
    GATHER, // or else to make the loads more unequal
    STIR,   // or else in any way that is no worse
    FORCE,
} Aim;

// The best exchanges leave one of the two just full, or lie between those that do.
static void exchange(Packer *packer, Bin *a, Bin *b, Aim aim)
{
    Bundle ours[BUNDLES], theirs[BUNDLES];
    Ranked sorted[BUNDLES];
    const size_t our_count = draw_bundles(packer, a, ours), count = draw_bundles(packer, b, theirs);
    for (size_t j = 0; j < count; j++)
        sorted[j] = (Ranked){(double)theirs[j].demand, j};
    sort_ranked(sorted, count);
    const int64_t before = overload_of(a->excess, b->excess);
    int64_t least = aim == FORCE ? INT64_MAX : before, merit = aim == LOWER ? INT64_MAX : -1;
    size_t best[2] = {0, 0};
    for (size_t i = 0; i < our_count; i++)
        for (size_t side = 0; side < 2; side++) {
            const size_t place =
                place_of(sorted, count, ours[i].demand + (side ? b->excess : -a->excess));
            for (size_t p = MAX(place, 1) - 1; p < MIN(place + 2, count); p++) {
                const size_t j = sorted[p].index;
                const int64_t net = ours[i].demand - theirs[j].demand,
                              overload = overload_of(a->excess - net, b->excess + net);
                if (overload > least ||
                    (net == 0 && ours[i].places[1] == NONE && theirs[j].places[1] == NONE))
                    continue;
                const int64_t own = aim <= GATHER ? llabs(a->excess - b->excess - 2 * net)
                                                  : (int64_t)rng_below(&packer->rng, 1 << 30);
                if (overload < least || own > merit) {
                    least = overload;
                    merit = own;
                    best[0] = i;
                    best[1] = j;
                }
            }
        }
    hand_over(packer, a, ours[best[0]], b);
    hand_over(packer, b, theirs[best[1]], a);
    packer->overload += overload_of(a->excess, b->excess) - before;
}

// Near numbers come up most, but each does.
static size_t partner_of(Packer *packer, size_t group)
{
    const size_t groups = packer->bins->groups;
    size_t reach = 1;
    for (size_t doublings = rng_below(&packer->rng, (size_t)ilogb((double)groups) + 2);
         doublings > 0; doublings--)
        reach *= 2;
    const size_t step = 1 + rng_below(&packer->rng, MIN(reach, groups - 1));
    return (group + (rng_chance(&packer->rng, 0.5) ? step : groups - step)) % groups;
}

static void repair(Packer *packer, double tries, const Budget *budget)
{
    const size_t groups = packer->bins->groups;
    for (size_t turn = 0, idle = 0, heavy = 0; packer->overload > 0 && (double)turn < tries;
         turn++) {
        if (turn % 256 == 255 && (double)turn > FIRST_TRIES + 20 * (double)groups &&
            budget_is_spent(budget))
            return;
        const bool is_stuck = idle > 30 + groups / 4;
        do
            heavy = (heavy + 1) % groups;
        while (packer->contents[heavy].excess <= 0);
        const size_t first = is_stuck && turn % 2 ? rng_below(&packer->rng, groups) : heavy;
        const int64_t before = packer->overload;
        size_t second = partner_of(packer, first);
        // There is room somewhere, or else the rows would be plainly unpackable.
        while (first == heavy && (!is_stuck || turn % 4 == 0) &&
               packer->contents[second].excess >= 0)
            second = (second + (turn & 4 ? 1 : groups - 1)) % groups;
        const Aim aim = !is_stuck                                   ? LOWER
                        : rng_below(&packer->rng, 20 * groups) == 0 ? FORCE
                        : rng_chance(&packer->rng, 0.7)             ? GATHER
                                                                    : STIR;
        exchange(packer, &packer->contents[first], &packer->contents[second], aim);
        idle = packer->overload < before ? 0 : idle + 1;
    }
}

// For any divisor, the whole times that it goes into the rows of a group fit into its capacity's.
static bool is_plainly_unpackable(const Bins *bins)
{
    for (size_t d = 0; d <= MIN(bins->rows, MOST_DIVISORS); d++) {
        const int64_t divisor =
            d ? MAX(bins->demands[(d - 1) * bins->rows / MIN(bins->rows, MOST_DIVISORS)], 1) : 1;
        int64_t lack = 0;
        for (size_t row = 0; row < bins->rows; row++)
            lack += bins->demands[row] / divisor;
        for (size_t g = 0; g < bins->groups && lack > 0; g++)
            lack -= bins->capacities[g] / divisor;
        if (lack > 0)
            return true;
    }
    return false;
}

static Packer new_packer(const Bins *bins, const size_t *group_of, uint64_t seed)
{
    Packer packer = {bins, NEW(Bin, bins->groups), 0, rng_seeded(seed)};
    for (size_t row = 0; row < bins->rows; row++)
        put(&packer, &packer.contents[group_of[row]], row);
    for (size_t g = 0; g < bins->groups; g++) {
        packer.contents[g].excess -= bins->capacities[g];
        packer.overload += overload_of(packer.contents[g].excess, 0);
    }
    return packer;
}

// Sets the groups if the rows fit.
static void finish_packer(Packer *packer, size_t *group_of)
{
    for (size_t g = 0; g < packer->bins->groups; g++) {
        ASSERT(packer->overload > 0 || packer->contents[g].excess <= 0);
        for (size_t r = 0; packer->overload == 0 && r < packer->contents[g].count; r++)
            group_of[packer->contents[g].rows[r]] = g;
        free(packer->contents[g].rows);
    }
    free(packer->contents);
}

bool pack_briefly(const Bins *bins, size_t *group_of, uint64_t seed)
{
    Packer packer = new_packer(bins, group_of, seed);
    if (packer.overload > 0 && !is_plainly_unpackable(bins))
        repair(&packer, BRIEF_TRIES * (double)bins->groups, &(Budget){.deadline = INFINITY});
    finish_packer(&packer, group_of);
    return packer.overload == 0;
}

Packing pack(const Bins *bins, size_t *group_of, const Budget *budget)
{
    Packer packer = new_packer(bins, group_of, budget->seed);
    Packing packing = packer.overload == 0          ? PACKED
                      : is_plainly_unpackable(bins) ? UNPACKABLE
                                                    : UNDECIDED;
    const bool is_open_ended = budget_is_open_ended(budget);
    double tries = FIRST_TRIES + 200 * (double)bins->groups + (double)bins->rows;
    for (size_t round = 0; packing == UNDECIDED; round++) {
        if (round > 0 && (budget_is_spent(budget) ||
                          (!is_open_ended && (double)round > DEFAULT_ROUNDS + log(budget->effort))))
            break;
        repair(&packer, tries, budget);
        packing = packer.overload == 0
                      ? PACKED
                      : pack_exhaustively(bins, group_of, STEPS_PER_TRY * tries, budget);
        tries *= 3;
    }
    finish_packer(&packer, group_of);
    return packing;
}
