#include "annealing.h"

#include "base/memory.h"
#include "base/sort.h"
#include "methods/power.h"

#include <math.h>

enum { DRAWS = 6, MOST_CHANGES = 4, MOVES_PER_PERIOD = 256 };

static const double LAST_HEAT = 0.001, FAR_SHARE = 0.15, TIME_SHARE = 0.95;
// Where fees differ, this share of the moves close two centres.
static const double DOUBLE_SHARE = 0.3;

typedef struct {
    const CoverProblem *problem;
    const Lists *rows_of;
    Rng *rng;
    Subset open, usable;
    uint32_t *counts;
    double *lacks;           // each row's demand while it is uncovered, and else 0
    double uncovered, funds; // the second is what is left of the budget
    double least_fee, work;
    bool fees_differ;
} Annealing;

static double fee_for(const Annealing *annealing, size_t center)
{
    return annealing->problem->fees ? annealing->problem->fees[center] : 1;
}

static void open_center(Annealing *annealing, size_t center)
{
    double gain = 0;
    for (const uint32_t *row = list_of(annealing->rows_of, center),
                        *end = list_of(annealing->rows_of, center + 1);
         row < end; row++) {
        gain += annealing->lacks[*row];
        annealing->lacks[*row] = 0;
        annealing->counts[*row]++;
    }
    annealing->uncovered -= gain;
    annealing->funds -= fee_for(annealing, center);
    annealing->open.items[annealing->open.count++] = center;
    annealing->work += 10 + 1.5 * (double)length_of_list(annealing->rows_of, center);
}

static size_t close_place(Annealing *annealing, size_t place)
{
    const size_t center = annealing->open.items[place];
    const double *demands = annealing->problem->demands;
    double loss = 0;
    for (const uint32_t *row = list_of(annealing->rows_of, center),
                        *end = list_of(annealing->rows_of, center + 1);
         row < end; row++) {
        annealing->lacks[*row] = demands[*row] * (--annealing->counts[*row] == 0);
        loss += annealing->lacks[*row];
    }
    annealing->uncovered += loss;
    annealing->funds += fee_for(annealing, center);
    annealing->open.items[place] = annealing->open.items[--annealing->open.count];
    annealing->work += 10 + 1.5 * (double)length_of_list(annealing->rows_of, center);
    return center;
}

static double gain_of(Annealing *annealing, size_t center)
{
    const uint32_t *rows = list_of(annealing->rows_of, center);
    const size_t count = length_of_list(annealing->rows_of, center);
    double sums[4] = {0};
    size_t r = 0;
    for (; r + 4 <= count; r += 4)
        for (size_t lane = 0; lane < 4; lane++)
            sums[lane] += annealing->lacks[rows[r + lane]];
    for (; r < count; r++)
        sums[0] += annealing->lacks[rows[r]];
    annealing->work += 30 + 0.5 * (double)count;
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static size_t draw_from(const Lists *lists, size_t list, Rng *rng)
{
    return list_of(lists, list)[rng_below(rng, length_of_list(lists, list))];
}

// The best of a few other centres that it can afford, with its gain negated; or NONE.
static Ranked draw_center(Annealing *annealing, size_t closed)
{
    Rng *rng = annealing->rng;
    const bool is_far =
        length_of_list(annealing->rows_of, closed) == 0 || rng_chance(rng, FAR_SHARE);
    Ranked best = {0, NONE};
    for (size_t draws = 0; draws < DRAWS; draws++) {
        const size_t center = is_far
                                  ? annealing->usable.items[rng_below(rng, annealing->usable.count)]
                                  : draw_from(&annealing->problem->coverage->centers_of,
                                              draw_from(annealing->rows_of, closed, rng), rng);
        const double gain = center != closed && fee_for(annealing, center) <= annealing->funds
                                ? gain_of(annealing, center)
                                : 0;
        best = -gain < best.key ? (Ranked){-gain, center} : best;
    }
    return best;
}

static void try_move(Annealing *annealing, double threshold)
{
    const double limit = annealing->uncovered + threshold;
    size_t closed[2], count = 0;
    do
        closed[count++] = close_place(annealing, rng_below(annealing->rng, annealing->open.count));
    while (count < 2 && annealing->open.count > 0 && annealing->fees_differ &&
           rng_chance(annealing->rng, DOUBLE_SHARE));
    const size_t kept = annealing->open.count;
    for (size_t change = 0; change < MOST_CHANGES && annealing->funds >= annealing->least_fee;
         change++) {
        const Ranked next = draw_center(annealing, closed[change % count]);
        const bool is_last =
            next.index != NONE &&
            annealing->funds - fee_for(annealing, next.index) < annealing->least_fee;
        if (next.index == NONE || (is_last && annealing->uncovered + next.key > limit))
            break;
        open_center(annealing, next.index);
    }
    if (annealing->uncovered <= limit && annealing->open.count > kept)
        return;
    while (annealing->open.count > kept)
        close_place(annealing, annealing->open.count - 1);
    while (count > 0)
        open_center(annealing, closed[--count]);
}

// Closes the centres that cover least by themselves, for their fees.
static void keep_under(Annealing *annealing, double fees)
{
    annealing->funds = fees * (1 - 1e-9);
    for (size_t place = 0; place < annealing->open.count; place++)
        annealing->funds -= fee_for(annealing, annealing->open.items[place]);
    while (annealing->funds < 0 && annealing->open.count > 0) {
        Ranked idlest = {INFINITY, 0};
        for (size_t place = 0; place < annealing->open.count; place++) {
            const size_t center = annealing->open.items[place];
            double loss = 0;
            for (const uint32_t *row = list_of(annealing->rows_of, center);
                 row < list_of(annealing->rows_of, center + 1); row++)
                loss += annealing->counts[*row] == 1 ? annealing->problem->demands[*row] : 0;
            annealing->work += (double)length_of_list(annealing->rows_of, center);
            idlest = loss < idlest.key * fee_for(annealing, center)
                         ? (Ranked){loss / fee_for(annealing, center), place}
                         : idlest;
        }
        close_place(annealing, idlest.index);
    }
}

static Annealing begin_annealing(const CoverProblem *problem, Subset start, Rng *rng)
{
    const size_t rows = problem->coverage->centers_of.count,
                 centers = problem->coverage->rows_of.count;
    Annealing annealing = {.problem = problem,
                           .rows_of = &problem->coverage->rows_of,
                           .rng = rng,
                           .open.items = NEW(size_t, centers),
                           .usable.items = NEW(size_t, centers),
                           .counts = NEW(uint32_t, rows),
                           .lacks = CLONE(problem->demands, rows),
                           .funds = (double)problem->most_centers,
                           .least_fee = INFINITY};
    for (size_t row = 0; row < rows; row++)
        annealing.uncovered += problem->demands[row];
    for (size_t c = 0; c < centers; c++) {
        if (length_of_list(annealing.rows_of, c) == 0)
            continue;
        annealing.fees_differ |=
            annealing.usable.count > 0 && fee_for(&annealing, c) != annealing.least_fee;
        annealing.least_fee = MIN(annealing.least_fee, fee_for(&annealing, c));
        annealing.usable.items[annealing.usable.count++] = c;
    }
    for (size_t place = 0; place < start.count; place++)
        open_center(&annealing, start.items[place]);
    return annealing;
}

// For the first aim, the record is only noted here, and valued at the end.
static void note_selection(Annealing *annealing, Selection *best)
{
    const CoverProblem *problem = annealing->problem;
    if (!problem->fees && annealing->uncovered < best->value) {
        *best = (Selection){{best->centers.items, annealing->open.count}, annealing->uncovered};
        COPY(best->centers.items, annealing->open.items, annealing->open.count);
    } else if (problem->fees && annealing->uncovered <= problem->spare) {
        Selection found = value_selection(problem, annealing->open);
        keep_better_selection(best, &found);
        keep_under(annealing, best->value);
    }
}

Selection anneal_cover(const CoverProblem *problem, const Selection *start, CoverSchedule schedule,
                       Rng *rng, const Budget *budget)
{
    Annealing annealing = begin_annealing(problem, start->centers, rng);
    Selection best = {{CLONE(annealing.open.items, annealing.rows_of->count), annealing.open.count},
                      start->value};
    double covered = -annealing.uncovered;
    for (size_t row = 0; row < problem->coverage->centers_of.count; row++)
        covered += problem->demands[row];
    if (problem->fees)
        keep_under(&annealing, best.value);
    const double began = clock_seconds(),
                 first = schedule.heat * covered / (double)MAX(start->centers.count, 1);
    for (double progress = 0; progress < 1 && annealing.open.count > 0 &&
                              annealing.usable.count > 0 && !budget_is_spent(budget);) {
        const double temperature = first * power_of(LAST_HEAT / schedule.heat, progress);
        for (size_t move = 0; move < MOVES_PER_PERIOD && annealing.open.count > 0; move++) {
            try_move(&annealing, -temperature * logarithm_of(1 - rng_unit(rng)));
            note_selection(&annealing, &best);
        }
        progress = annealing.work / schedule.work;
        progress =
            budget_is_timed(budget)
                ? MAX(progress, (clock_seconds() - began) / (budget->deadline - began) / TIME_SHARE)
                : progress;
    }
    const Selection valued = value_selection(problem, best.centers);
    FREE_ALL(best.centers.items, annealing.open.items, annealing.usable.items, annealing.counts,
             annealing.lacks);
    return valued;
}
