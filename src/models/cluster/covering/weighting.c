#include "weighting.h"

#include "base/memory.h"
#include "base/sort.h"

enum { STEPS_BETWEEN_LOOKS = 64 };

typedef struct {
    Walker *walker;
    const Lists *rows_of, *centers_of;
    uint32_t *counts;
    uint32_t *owners; // the XOR of the places of each row's open centres, and so its only one's
    int64_t *gains,
        *losses;      // of each centre, if it were opened; and of each place, if it were closed
    int64_t *savings; // of each place: what the centre at hand spares it of its loss
    uint32_t *uncovered, *place_among_uncovered, *touched;
    size_t uncovered_count;
    size_t *changed_at, step; // for each centre
    double work;
} Walk;

Walker new_walker(Subset centers, size_t rows, Rng rng)
{
    const Walker walker = {
        {CLONE(centers.items, centers.count), centers.count}, NEW(int64_t, rows), rng};
    for (size_t row = 0; row < rows; row++)
        walker.weights[row] = 1;
    return walker;
}

void walker_free(const Walker *walker)
{
    FREE_ALL(walker->centers.items, walker->weights);
}

static void add_to_gains(Walk *walk, size_t row, int64_t weight)
{
    for (const uint32_t *c = list_of(walk->centers_of, row),
                        *end = list_of(walk->centers_of, row + 1);
         c < end; c++)
        walk->gains[*c] += weight;
    walk->work += 8 + 0.7 * (double)length_of_list(walk->centers_of, row);
}

static void uncover(Walk *walk, uint32_t row)
{
    walk->place_among_uncovered[row] = (uint32_t)walk->uncovered_count;
    walk->uncovered[walk->uncovered_count++] = row;
    add_to_gains(walk, row, walk->walker->weights[row]);
}

static void open_center(Walk *walk, size_t center, uint32_t place)
{
    const int64_t *weights = walk->walker->weights;
    for (const uint32_t *row = list_of(walk->rows_of, center);
         row < list_of(walk->rows_of, center + 1); row++) {
        if (walk->counts[*row] == 1)
            walk->losses[walk->owners[*row]] -= weights[*row];
        walk->owners[*row] ^= place;
        if (walk->counts[*row]++ > 0)
            continue;
        const uint32_t last = walk->uncovered[--walk->uncovered_count];
        walk->uncovered[walk->place_among_uncovered[*row]] = last;
        walk->place_among_uncovered[last] = walk->place_among_uncovered[*row];
        walk->losses[place] += weights[*row];
        add_to_gains(walk, *row, -weights[*row]);
    }
}

// The new centre opens in the spare place k, so that the rows that both cover are never uncovered.
static void swap_center(Walk *walk, size_t center, uint32_t place)
{
    const Subset *open = &walk->walker->centers;
    const size_t old = open->items[place];
    const uint32_t spare = (uint32_t)open->count;
    open_center(walk, center, spare);
    for (const uint32_t *row = list_of(walk->rows_of, old); row < list_of(walk->rows_of, old + 1);
         row++) {
        walk->owners[*row] ^= place;
        if (--walk->counts[*row] == 1)
            walk->losses[walk->owners[*row]] += walk->walker->weights[*row];
        else if (walk->counts[*row] == 0)
            uncover(walk, *row);
    }
    for (const uint32_t *row = list_of(walk->rows_of, center);
         row < list_of(walk->rows_of, center + 1); row++)
        walk->owners[*row] ^= place ^ spare;
    walk->losses[place] = walk->losses[spare];
    walk->losses[spare] = 0;
    open->items[place] = center;
    walk->changed_at[center] = walk->changed_at[old] = walk->step;
    walk->work += 6 * (double)length_of_list(walk->rows_of, center);
}

static bool is_tabu(const Walk *walk, size_t center)
{
    return walk->changed_at[center] + 1 >= walk->step;
}

typedef struct {
    int64_t change;
    size_t age, center;
    uint32_t place;
} Swap;

// Of equal swaps, that of centres that have rested longest is the better.
static inline void offer_swap(const Walk *walk, size_t center, uint32_t place, int64_t change,
                              Swap *best)
{
    if (change > best->change)
        return;
    const size_t old = walk->walker->centers.items[place],
                 age = walk->changed_at[old] + (center == NONE ? 0 : walk->changed_at[center]);
    if ((change < best->change || age < best->age) && !is_tabu(walk, old))
        *best = (Swap){change, age, center, place};
}

static void offer_center(Walk *walk, size_t center, const Swap *idlest, Swap *best)
{
    const uint32_t *restrict counts = walk->counts, *restrict owners = walk->owners;
    const int64_t *restrict weights = walk->walker->weights;
    int64_t *restrict savings = walk->savings;
    const uint32_t spare = (uint32_t)walk->walker->centers.count;
    size_t touched = 0;
    for (const uint32_t *row = list_of(walk->rows_of, center),
                        *end = list_of(walk->rows_of, center + 1);
         row < end; row++) {
        const uint32_t place = counts[*row] == 1 ? owners[*row] : spare;
        walk->touched[touched] = place;
        touched += savings[place] == 0;
        savings[place] += weights[*row];
    }
    if (idlest->change < INT64_MAX)
        offer_swap(walk, center, idlest->place, idlest->change - walk->gains[center], best);
    for (const uint32_t *place = walk->touched; place < walk->touched + touched; place++) {
        if (*place != spare)
            offer_swap(walk, center, *place,
                       walk->losses[*place] - savings[*place] - walk->gains[center], best);
        savings[*place] = 0;
    }
    walk->work += 20 + 1.5 * (double)length_of_list(walk->rows_of, center);
}

static void take_step(Walk *walk)
{
    Walker *walker = walk->walker;
    const size_t row = walk->uncovered[rng_below(&walker->rng, walk->uncovered_count)],
                 before = walk->uncovered_count;
    Swap idlest = {.change = INT64_MAX}, best = {.change = INT64_MAX};
    walk->step++;
    for (uint32_t place = 0; place < walker->centers.count; place++)
        offer_swap(walk, NONE, place, walk->losses[place], &idlest);
    for (const uint32_t *c = list_of(walk->centers_of, row); c < list_of(walk->centers_of, row + 1);
         c++)
        if (!is_tabu(walk, *c))
            offer_center(walk, *c, &idlest, &best);
    if (best.change < INT64_MAX)
        swap_center(walk, best.center, best.place);
    for (size_t u = 0; walk->uncovered_count >= before && u < walk->uncovered_count; u++) {
        walker->weights[walk->uncovered[u]]++;
        add_to_gains(walk, walk->uncovered[u], 1);
    }
    walk->work += 30 + (double)walker->centers.count;
}

bool walk_to_cover(Walker *walker, const Coverage *coverage, double *work, const Budget *budget)
{
    const size_t rows = coverage->centers_of.count, centers = coverage->rows_of.count,
                 k = walker->centers.count;
    Walk walk = {.walker = walker,
                 .rows_of = &coverage->rows_of,
                 .centers_of = &coverage->centers_of,
                 .counts = NEW(uint32_t, rows),
                 .owners = NEW(uint32_t, rows),
                 .gains = NEW(int64_t, centers),
                 .losses = NEW(int64_t, k + 1),
                 .savings = NEW(int64_t, k + 1),
                 .uncovered = NEW(uint32_t, rows),
                 .place_among_uncovered = NEW(uint32_t, rows),
                 .touched = NEW(uint32_t, k + 2),
                 .changed_at = NEW(size_t, centers),
                 .step = 1};
    for (uint32_t row = 0; row < rows; row++)
        if (length_of_list(walk.centers_of, row) > 0)
            uncover(&walk, row);
    for (uint32_t place = 0; place < k; place++)
        open_center(&walk, walker->centers.items[place], place);
    while (walk.uncovered_count > 0 && walk.work < *work &&
           (walk.step % STEPS_BETWEEN_LOOKS || !budget_is_spent(budget)))
        take_step(&walk);
    *work -= walk.work;
    FREE_ALL(walk.counts, walk.owners, walk.gains, walk.losses, walk.savings, walk.uncovered,
             walk.place_among_uncovered, walk.touched, walk.changed_at);
    return walk.uncovered_count == 0;
}
