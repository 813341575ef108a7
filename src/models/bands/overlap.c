#include "overlap.h"

#include "base/memory.h"
#include "lagrangian.h"
#include "runs.h"
#include "transfers.h"

#include <math.h>

enum { PROBES = 24, MOST_ROWS_TO_PROVE = 40 };
static const double DEFAULT_NODES = 2e7;

bool offer_grouping(const Problem *problem, const size_t *groups, Grouping *best)
{
    size_t *numbers = CLONE(groups, problem->rows), count = problem->k;
    Band *bands = bands_of(problem->prices, problem->weights, problem->rows, numbers, &count);
    const double offset = least_offset(problem->rules, bands, count);
    const bool is_better = offset < best->offset;
    if (is_better) {
        best->offset = offset;
        COPY(best->groups, numbers, problem->rows);
    }
    free(bands);
    free(numbers);
    return is_better;
}

static double just_under(const Grouping *best)
{
    return best->offset * (1 - OFFSET_TOLERANCE);
}

// At each offset, rows are moved from the richest runs without the bounds, and from the best plan.
static void search_locally(const Problem *problem, const Line *line, const Rules *relaxed,
                           Grouping *best, const Budget *budget)
{
    Program program = program_new(line, relaxed);
    Cuts cuts = {0};
    double fee = 0, failed = best->bound;
    for (size_t probe = 0; probe < PROBES && failed < just_under(best) && !budget_is_spent(budget);
         probe++) {
        const double offset = probe == 0  ? failed
                              : probe % 3 ? (failed + best->offset) / 2
                                          : just_under(best);
        program_set_offset(&program, offset);
        cuts.count = 0;
        search_fees(&program, problem->k, 0, &fee, budget, &cuts);
        for (size_t origin = cuts.count ? 0 : 1; origin < 2; origin++) {
            size_t *groups = origin ? CLONE(best->groups, problem->rows)
                                    : groups_of(line, &cuts, problem->prices);
            transfer_rows(problem, origin ? best->offset : offset, groups, budget);
            offer_grouping(problem, groups, best);
            free(groups);
        }
        failed = best->offset > offset && probe % 3 ? offset : failed;
        show_progress_of(budget, best->offset, best->bound);
    }
    free(cuts.ends);
    program_free(&program);
}

typedef struct {
    const Problem *problem;
    const Rules *relaxed;
    Grouping *best;
    const Budget *budget;
    size_t groups[MOST_ROWS_TO_PROVE];
    Band bands[MOST_ROWS_TO_PROVE];
    double nodes_left;
    unsigned visits;
} Tree;

// A group that no later row can join has its final price, and any other may still get its top one.
static bool is_hopeless(const Tree *tree, size_t row, size_t count, double offset)
{
    const Problem *problem = tree->problem;
    const double next =
        row < problem->rows ? lowest_for(tree->relaxed, problem->prices[row], offset) : INFINITY;
    double revenue = 0, dearest = -INFINITY;
    for (size_t g = 0; g < count; g++) {
        const Band band = tree->bands[g];
        const double top = highest_for(tree->relaxed, band.low, offset);
        revenue += band.weight * (next <= top ? top : top_price(problem->rules, band, offset));
        dearest = top;
    }
    for (size_t r = row; r < problem->rows; r++) {
        const double top =
            count < problem->k ? highest_for(tree->relaxed, problem->prices[r], offset) : dearest;
        if (top < lowest_for(tree->relaxed, problem->prices[r], offset))
            return true;
        revenue += problem->weights[r] * top;
    }
    return !(revenue >= problem->rules->target * (1 - 1e-13));
}

// Branch and bound: each row, from the cheapest, opens a group or joins one. False if it gave up.
static bool branch(Tree *tree, size_t row, size_t count)
{
    const Problem *problem = tree->problem;
    const double offset = just_under(tree->best);
    if (--tree->nodes_left < 0 || (++tree->visits % 4096 == 0 && budget_is_spent(tree->budget)))
        return false;
    if (offset <= tree->best->bound || is_hopeless(tree, row, count, offset))
        return true;
    if (row == problem->rows) {
        offer_grouping(problem, tree->groups, tree->best);
        return true;
    }
    const double price = problem->prices[row];
    for (size_t g = MIN(count + 1, problem->k); g-- > 0;) {
        const Band before = g < count ? tree->bands[g] : (Band){price, price, 0};
        if (lowest_for(tree->relaxed, price, offset) >
            highest_for(tree->relaxed, before.low, offset))
            break;
        tree->groups[row] = g;
        tree->bands[g] = (Band){before.low, price, before.weight + problem->weights[row]};
        if (!branch(tree, row + 1, MAX(count, g + 1)))
            return false;
        tree->bands[g] = before;
    }
    return true;
}

Rules relaxed_rules(const Problem *problem)
{
    Rules relaxed = *problem->rules;
    relaxed.is_bounded = false;
    relaxed.ceiling = problem->prices[problem->rows - 1];
    return relaxed;
}

void search_overlaps(const Problem *problem, const Line *line, Grouping *best, const Budget *budget)
{
    const Rules relaxed = relaxed_rules(problem);
    Budget quiet = *budget;
    quiet.progress = NULL;
    const Banding runs = best_bands(line, &relaxed, problem->k, &quiet);
    best->bound = runs.bound;
    free(runs.cuts.ends);
    search_locally(problem, line, &relaxed, best, budget);
    Tree tree = {problem, &relaxed, best, budget,
                 .nodes_left = budget_is_timed(budget) ? INFINITY : DEFAULT_NODES * budget->effort};
    if (best->bound >= just_under(best) ||
        (problem->rows <= MOST_ROWS_TO_PROVE && branch(&tree, 0, 0)))
        best->bound = best->offset;
}
