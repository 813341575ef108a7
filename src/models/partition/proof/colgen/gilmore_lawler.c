#include "gilmore_lawler.h"

#include <math.h>

// An applicant pays half of its costs to the others who join, and those are at best its nearest.
static void appraise(Hunt *hunt, Level *level, size_t others)
{
    const Claim *claim = hunt->market->claim;
    for (Ranked *applicant = level->applicants; applicant < level->applicants + level->count;
         applicant++) {
        const uint32_t *first = hunt->market->catalogue->nearest + applicant->index * claim->rows,
                       *near = first;
        const double *costs = costs_from(claim, applicant->index);
        double sum = 0;
        for (size_t taken = 0; taken < others; near++) {
            sum += level->is_applying[*near] * costs[*near];
            taken += level->is_applying[*near];
        }
        applicant->key = sum / 2 - level->team.margins[applicant->index];
        hunt->work += (double)(near - first + 15);
    }
}

static double key_of_rank(Ranked *items, size_t count, size_t rank)
{
    if (rank >= count)
        return INFINITY;
    select_least(items, count, rank);
    select_least(items + rank, count - rank, 1);
    return items[rank].key;
}

// A cut that the team has not reached costs its price for each row beyond those that are free. That
// is no less than a lower fare for every row, less the fare of the free ones, which this returns.
// The fare is just enough that no more than those are among the most promising.
static double charge_fare(Hunt *hunt, Level *level, size_t cut)
{
    const Market *market = hunt->market;
    const size_t wanted = vacancies(hunt, level), rows = market->claim->rows;
    const size_t free_rows =
        market->remainders[cut] - MIN(level->team.overlaps[cut], market->remainders[cut]);
    const bool *is_in_cut = market->is_in_cut + cut * rows;
    const double price = -market->pricing->prices[rows + cut];
    if (free_rows == 0 || free_rows >= wanted || price == 0)
        return 0;
    size_t inside = 0, outside = 0;
    for (size_t a = 0; a < wanted; a++)
        inside += is_in_cut[level->applicants[a].index];
    hunt->work += (double)wanted;
    if (inside <= free_rows)
        return 0;
    inside = 0;
    for (const Ranked *applicant = level->applicants; applicant < level->applicants + level->count;
         applicant++)
        hunt->room[is_in_cut[applicant->index] ? inside++ : level->count - ++outside] = *applicant;
    const double fare =
        fmin(price, key_of_rank(hunt->room + inside, outside, wanted - free_rows - 1) -
                        key_of_rank(hunt->room, inside, free_rows));
    for (Ranked *applicant = level->applicants; applicant < level->applicants + level->count;
         applicant++)
        applicant->key += is_in_cut[applicant->index] ? fare : 0;
    select_least(level->applicants, level->count, wanted);
    hunt->work += 15 * (double)level->count;
    return fare * (double)free_rows;
}

bool sift(Hunt *hunt, Level *level)
{
    const size_t wanted = vacancies(hunt, level);
    for (size_t before = SIZE_MAX;
         level->count >= wanted && level->count + level->count / 4 < before;) {
        appraise(hunt, level, wanted - 1);
        select_least(level->applicants, level->count, wanted);
        double spare =
            level->team.gain + bonus_for(hunt->market, hunt->size) - hunt->market->best_gain;
        for (size_t cut = 0; cut < hunt->market->pricing->cuts->count; cut++)
            spare += charge_fare(hunt, level, cut);
        double last = -INFINITY;
        for (size_t a = 0; a < wanted; a++) {
            spare -= level->applicants[a].key;
            last = MAX(last, level->applicants[a].key);
        }
        if (spare <= 0)
            return false;
        before = level->count;
        level->count = wanted;
        for (size_t a = wanted; a < before; a++)
            if (level->applicants[a].key < last + spare)
                level->applicants[level->count++] = level->applicants[a];
            else
                level->is_applying[level->applicants[a].index] = false;
    }
    return level->count >= wanted;
}
