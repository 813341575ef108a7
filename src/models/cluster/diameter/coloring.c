// Backtracking that takes next the row with the fewest groups left for the most failures that it
// has had a part in (Boussemart and others). It restarts now and then, and keeps only those counts.
#include "coloring.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

enum { FIRST_RUN = 200 };

typedef uint64_t Groups;

typedef struct {
    const Instance *instance;
    const Budget *budget;
    bool *clashes;
    float *conflict_weights;
    size_t *group_of;
    Groups *choices; // for each depth and row; none for a row that has its group
    int64_t rooms[MOST_COLORS];
    double nodes; // left in this run
} Colorer;

static size_t hardest_row(const Colorer *colorer, const Groups *choices, Groups used)
{
    Ranked best = {INFINITY, NONE};
    for (size_t row = 0; row < colorer->instance->rows; row++) {
        const int count = __builtin_popcountll(choices[row] & used) + ((choices[row] & ~used) != 0);
        const double key = (count - 0.99) / colorer->conflict_weights[row];
        best = choices[row] && key < best.key ? (Ranked){key, row} : best;
    }
    return best.index;
}

// False if a row has no group left, or if the room that the rows can still use is too little.
static bool place_row(Colorer *colorer, size_t placed, size_t group, const Groups *before,
                      Groups *after)
{
    const Instance *instance = colorer->instance;
    const bool *clashes = colorer->clashes + placed * instance->rows;
    int64_t wanted[MOST_COLORS], lack = 0;
    CLEAR(wanted, instance->k);
    for (size_t row = 0; row < instance->rows; row++) {
        const bool is_barred = clashes[row] | (instance->demands[row] > colorer->rooms[group]);
        after[row] = row == placed ? 0 : before[row] & ~((Groups)is_barred << group);
        if (before[row] && !after[row] && row != placed) {
            colorer->conflict_weights[row]++;
            return false;
        }
        lack += after[row] ? instance->demands[row] : 0;
        for (Groups rest = after[row]; rest; rest &= rest - 1)
            wanted[__builtin_ctzll(rest)] += instance->demands[row];
    }
    for (size_t g = 0; g < instance->k; g++)
        lack -= MIN(wanted[g], colorer->rooms[g]);
    return lack <= 0;
}

// Empty groups of the same capacity are all alike.
static bool is_repeat(const Instance *instance, size_t group, Groups used)
{
    for (size_t g = 0; g < group && !(used >> group & 1); g++)
        if (!(used >> g & 1) && instance->capacities[g] == instance->capacities[group])
            return true;
    return false;
}

static bool color_from(Colorer *colorer, Groups *choices, Groups used)
{
    const Instance *instance = colorer->instance;
    const size_t row = hardest_row(colorer, choices, used);
    if (row == NONE)
        return true;
    for (size_t is_new = 0; is_new < 2; is_new++)
        for (Groups rest = choices[row] & (is_new ? ~used : used); rest && colorer->nodes > 0;
             rest &= rest - 1) {
            const size_t group = (size_t)__builtin_ctzll(rest);
            colorer->group_of[row] = group;
            if (is_repeat(instance, group, used))
                continue;
            colorer->nodes = (int64_t)colorer->nodes % 256 == 0 && budget_is_spent(colorer->budget)
                                 ? 0
                                 : colorer->nodes - 1;
            colorer->rooms[group] -= instance->demands[row];
            const bool is_possible =
                place_row(colorer, row, group, choices, choices + instance->rows);
            colorer->conflict_weights[row] += is_possible ? 0.0F : 1.0F;
            if (is_possible &&
                color_from(colorer, choices + instance->rows, used | (Groups)1 << group))
                return true;
            colorer->rooms[group] += instance->demands[row];
        }
    return false;
}

// False if a row fits no group.
static bool prepare(Colorer *colorer, double limit)
{
    const Instance *instance = colorer->instance;
    double *distances = NEW(double, instance->rows);
    bool is_possible = true;
    for (size_t row = 0; row < instance->rows; row++) {
        distances_to_center(instance, row, distances);
        colorer->conflict_weights[row] = 1;
        for (size_t other = 0; other < instance->rows; other++) {
            const bool clashes = cost_at(instance, other, distances[other]) >= limit;
            colorer->clashes[row * instance->rows + other] = clashes;
            colorer->conflict_weights[row] += clashes ? 1 / (float)instance->rows : 0;
        }
        for (size_t g = 0; g < instance->k; g++)
            colorer->choices[row] |= (Groups)(instance->demands[row] <= instance->capacities[g])
                                     << g;
        is_possible = is_possible && colorer->choices[row];
    }
    COPY(colorer->rooms, instance->capacities, instance->k);
    free(distances);
    return is_possible;
}

Packing color_rows(const Instance *instance, double limit, double *work, const Budget *budget,
                   size_t *group_of)
{
    const size_t rows = instance->rows;
    if (rows > MOST_COLORED_ROWS || instance->k > MOST_COLORS)
        return UNDECIDED;
    Colorer colorer = {.instance = instance,
                       .budget = budget,
                       .clashes = NEW(bool, rows *rows),
                       .conflict_weights = NEW(float, rows),
                       .group_of = NEW(size_t, rows),
                       .choices = NEW(Groups, (rows + 1) * rows)};
    Packing packing = prepare(&colorer, limit) ? UNDECIDED : UNPACKABLE;
    double left = *work / (10 * (double)rows), run = FIRST_RUN + (double)rows;
    while (packing == UNDECIDED && left >= 1 && !budget_is_spent(budget)) {
        colorer.nodes = floor(3 * run > left ? left : run);
        left -= colorer.nodes;
        packing = color_from(&colorer, colorer.choices, 0) ? PACKED
                  : colorer.nodes > 0                      ? UNPACKABLE
                                                           : UNDECIDED;
        left += packing == UNDECIDED ? 0 : colorer.nodes;
        run *= 2;
    }
    *work = (10 * left - 3 * (double)rows) * (double)rows;
    if (packing == PACKED)
        COPY(group_of, colorer.group_of, rows);
    FREE_ALL(colorer.clashes, colorer.conflict_weights, colorer.group_of, colorer.choices);
    return packing;
}
