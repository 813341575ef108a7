#include "hill_climbing.h"

#include "base/memory.h"
#include "base/pipeline.h"

// Of the single steps up and down, so many each are also tried in pairs.
enum { PAIRED = 4, KEPT = 6, MOST_MOVES = 50 };

typedef struct {
    const Pricer *pricer;
    double *costs;
    Lots tried;
    Ranked *savings; // of those, negated
    size_t capacity;
    size_t best; // that is usable
} Climber;

static double try_lot(Climber *climber, Lot lot)
{
    const Instance *instance = climber->pricer->instance;
    const size_t known = climber->tried.count,
                 number = add_lot(&climber->tried, lot, instance->sizes);
    RESERVE(climber->savings, climber->capacity, number + 1);
    if (number == known) {
        climber->savings[number] =
            (Ranked){-saving_of(climber->pricer, lot, climber->costs), number};
        if (is_usable(instance, lot) &&
            (climber->best == NONE ||
             climber->savings[number].key < climber->savings[climber->best].key))
            climber->best = number;
    }
    return climber->savings[number].key;
}

// Even moves add a piece to a size, and odd ones take one away. False if that leaves the range.
static bool make_move(const Space *space, uint8_t *lot, size_t move)
{
    const int64_t count = lot[move / 2] + (move % 2 ? -1 : 1);
    lot[move / 2] = (uint8_t)count;
    return is_within(count, space->per_size) && pieces_in(lot, space->sizes) > 0;
}

// Far from the top, most steps that help alone also help together. The best ones come first.
static void try_together(Climber *climber, Lot centre, double own, Ranked *moves, size_t count)
{
    const Instance *instance = climber->pricer->instance;
    uint8_t lot[MOST_SIZES];
    sort_ranked(moves, count);
    while (count > 0 && moves[count - 1].key >= own)
        count--;
    for (; count > 2; count /= 2) {
        COPY(lot, centre, instance->sizes);
        bool is_possible = true;
        for (size_t m = 0; m < count && is_possible; m++)
            is_possible = make_move(&instance->rules.space, lot, moves[m].index);
        if (is_possible && is_usable(instance, lot))
            try_lot(climber, lot);
    }
}

// A single step is rated even if its lot is not usable, for a second may mend that.
static void try_neighbours(Climber *climber)
{
    const Instance *instance = climber->pricer->instance;
    const Space *space = &instance->rules.space;
    uint8_t centre[MOST_SIZES], lot[MOST_SIZES];
    Ranked moves[2][MOST_SIZES], all[2 * MOST_SIZES];
    const double own = climber->savings[climber->best].key;
    size_t counts[2] = {0}, paired[2 * PAIRED], paired_count = 0;
    COPY(centre, lot_at(&climber->tried, climber->best), space->sizes);
    for (size_t move = 0; move < 2 * space->sizes; move++) {
        COPY(lot, centre, space->sizes);
        if (make_move(space, lot, move))
            moves[move % 2][counts[move % 2]++] = (Ranked){try_lot(climber, lot), move};
    }
    COPY(all, moves[0], counts[0]);
    COPY(all + counts[0], moves[1], counts[1]);
    const size_t best_step = climber->best;
    try_together(climber, centre, own, all, counts[0] + counts[1]);
    if (climber->best != best_step)
        return;
    for (size_t way = 0; way < 2; way++) {
        sort_ranked(moves[way], counts[way]);
        for (size_t m = 0; m < MIN(counts[way], PAIRED); m++)
            paired[paired_count++] = moves[way][m].index;
    }
    for (size_t first = 0; first < paired_count; first++)
        for (size_t second = 0; second < first; second++) {
            COPY(lot, centre, space->sizes);
            if (make_move(space, lot, paired[first]) && make_move(space, lot, paired[second]) &&
                is_usable(instance, lot))
                try_lot(climber, lot);
        }
}

typedef struct {
    const Lots *starts;
    const Budget *budget;
    Climber *climbers;
} Climbers;

static void climb(void *context, size_t begin, size_t end)
{
    const Climbers *all = context;
    for (size_t c = begin; c < end; c++) {
        Climber *climber = &all->climbers[c];
        climber->costs = NEW_ALIGNED(double, 2 * climber->pricer->instance->stride);
        try_lot(climber, lot_at(all->starts, c));
        for (size_t moves = 0, last = NONE;
             climber->best != last && moves < MOST_MOVES && !budget_is_spent(all->budget);
             moves++) {
            last = climber->best;
            try_neighbours(climber);
        }
        sort_ranked(climber->savings, climber->tried.count);
        free(climber->costs);
    }
}

void climb_from(const Pricer *pricers, size_t pricer_count, const Lots *starts,
                const Budget *budget, Lots *found)
{
    Climbers all = {starts, budget, NEW(Climber, starts->count)};
    for (size_t c = 0; c < starts->count; c++)
        all.climbers[c] = (Climber){.pricer = &pricers[c % pricer_count], .best = NONE};
    parallel_for(starts->count, 1, budget->threads, climb, &all);
    for (size_t c = 0; c < starts->count; c++) {
        Climber *climber = &all.climbers[c];
        for (size_t t = 0, kept = 0; t < climber->tried.count && kept < KEPT; t++) {
            const Lot lot = lot_at(&climber->tried, climber->savings[t].index);
            if (is_usable(pricers->instance, lot)) {
                add_lot(found, lot, pricers->instance->sizes);
                kept++;
            }
        }

        dictionary_free(&climber->tried);
        free(climber->savings);
    }
    free(all.climbers);
}
