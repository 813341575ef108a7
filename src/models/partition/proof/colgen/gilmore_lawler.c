#include "gilmore_lawler.h"

#include <math.h>

// A candidate pays half of its costs to the others who join, and those are at best its nearest.
static void appraise(PricingTree *tree, Level *level, size_t others)
{
    const ScaledInstance *scaled = tree->pricer->scaled;
    for (Ranked *candidate = level->candidates; candidate < level->candidates + level->count;
         candidate++) {
        const uint32_t *first = tree->pricer->tables->nearest + candidate->index * scaled->rows,
                       *near = first;
        const double *costs = costs_from(scaled, candidate->index);
        double sum = 0;
        for (size_t taken = 0; taken < others; near++) {
            sum += level->is_candidate[*near] * costs[*near];
            taken += level->is_candidate[*near];
        }
        candidate->key = sum / 2 - level->partial.margins[candidate->index];
        tree->work += (double)(near - first + 15);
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

// A cut that the partial group has not reached costs its dual for each row beyond those that are
// free. That is no less than a lower charge for every row, less the charge of the free ones, which
// this returns. The charge is just enough that no more than those are among the most promising.
static double dualize_cut(PricingTree *tree, Level *level, size_t cut)
{
    const Pricer *pricer = tree->pricer;
    const size_t wanted = vacancies(tree, level), rows = pricer->scaled->rows;
    const size_t free_rows =
        pricer->remainders[cut] - MIN(level->partial.overlaps[cut], pricer->remainders[cut]);
    const bool *is_in_cut = pricer->is_in_cut + cut * rows;
    const double dual = -pricer->pricing->duals[rows + cut];
    if (free_rows == 0 || free_rows >= wanted || dual == 0)
        return 0;
    size_t inside = 0, outside = 0;
    for (size_t a = 0; a < wanted; a++)
        inside += is_in_cut[level->candidates[a].index];
    tree->work += (double)wanted;
    if (inside <= free_rows)
        return 0;
    inside = 0;
    for (const Ranked *candidate = level->candidates; candidate < level->candidates + level->count;
         candidate++)
        tree->room[is_in_cut[candidate->index] ? inside++ : level->count - ++outside] = *candidate;
    const double charge =
        fmin(dual, key_of_rank(tree->room + inside, outside, wanted - free_rows - 1) -
                       key_of_rank(tree->room, inside, free_rows));
    for (Ranked *candidate = level->candidates; candidate < level->candidates + level->count;
         candidate++)
        candidate->key += is_in_cut[candidate->index] ? charge : 0;
    select_least(level->candidates, level->count, wanted);
    tree->work += 15 * (double)level->count;
    return charge * (double)free_rows;
}

bool apply_gilmore_lawler(PricingTree *tree, Level *level)
{
    const size_t wanted = vacancies(tree, level);
    for (size_t before = SIZE_MAX;
         level->count >= wanted && level->count + level->count / 4 < before;) {
        appraise(tree, level, wanted - 1);
        select_least(level->candidates, level->count, wanted);
        double spare =
            level->partial.gain + kind_dual_for(tree->pricer, tree->size) - tree->pricer->best_gain;
        for (size_t cut = 0; cut < tree->pricer->pricing->cuts->count; cut++)
            spare += dualize_cut(tree, level, cut);
        double last = -INFINITY;
        for (size_t a = 0; a < wanted; a++) {
            spare -= level->candidates[a].key;
            last = MAX(last, level->candidates[a].key);
        }
        if (spare <= 0)
            return false;
        before = level->count;
        level->count = wanted;
        for (size_t a = wanted; a < before; a++)
            if (level->candidates[a].key < last + spare)
                level->candidates[level->count++] = level->candidates[a];
            else
                level->is_candidate[level->candidates[a].index] = false;
    }
    return level->count >= wanted;
}
