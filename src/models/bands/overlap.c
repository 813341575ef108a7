#include "overlap.h"

#include "base/memory.h"
#include "lagrangian.h"
#include "runs.h"
#include "transfers.h"

#include <math.h>

#include "parameters.h"

bool offer_grouping(const Instance *instance, const size_t *groups, Grouping *best)
{
    size_t *numbers = CLONE(groups, instance->rows), count = instance->k;
    Band *bands = bands_of(instance->prices, instance->weights, instance->rows, numbers, &count);
    const double offset = least_offset(instance->rules, bands, count);
    const bool is_better = offset < best->offset;
    if (is_better) {
        best->offset = offset;
        COPY(best->groups, numbers, instance->rows);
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
static void search_locally(const Instance *instance, const Line *line, const PriceRules *relaxed,
                           Grouping *best, const Budget *budget)
{
    DynamicProgram program = program_new(line, relaxed);
    Breaks breaks = {0};
    double dual = 0, failed = best->bound;
    for (size_t probe = 0; probe < PROBES && failed < just_under(best) && !budget_is_spent(budget);
         probe++) {
        const double offset = probe == 0                ? failed
                              : probe % PROBES_PER_LEAP ? (failed + best->offset) / 2
                                                        : just_under(best);
        program_set_offset(&program, offset);
        breaks.count = 0;
        search_band_dual(&program, instance->k, 0, &dual, budget, &breaks);
        for (size_t origin = breaks.count ? 0 : 1; origin < 2; origin++) {
            size_t *groups = origin ? CLONE(best->groups, instance->rows)
                                    : groups_of(line, &breaks, instance->prices);
            transfer_rows(instance, origin ? best->offset : offset, groups, budget);
            offer_grouping(instance, groups, best);
            free(groups);
        }
        failed = best->offset > offset && probe % PROBES_PER_LEAP ? offset : failed;
        show_progress_of(budget, best->offset, best->bound);
    }
    free(breaks.ends);
    program_free(&program);
}

typedef struct {
    const Instance *instance;
    const PriceRules *relaxed;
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
    const Instance *instance = tree->instance;
    const double next =
        row < instance->rows ? lowest_for(tree->relaxed, instance->prices[row], offset) : INFINITY;
    double revenue = 0, dearest = -INFINITY;
    for (size_t g = 0; g < count; g++) {
        const Band band = tree->bands[g];
        const double top = highest_for(tree->relaxed, band.low, offset);
        revenue += band.weight * (next <= top ? top : top_price(instance->rules, band, offset));
        dearest = top;
    }
    for (size_t r = row; r < instance->rows; r++) {
        const double top =
            count < instance->k ? highest_for(tree->relaxed, instance->prices[r], offset) : dearest;
        if (top < lowest_for(tree->relaxed, instance->prices[r], offset))
            return true;
        revenue += instance->weights[r] * top;
    }
    return !(revenue >= instance->rules->target * (1 - 1e-13));
}

// Branch and bound: each row, from the cheapest, opens a group or joins one. False if it gave up.
static bool branch(Tree *tree, size_t row, size_t count)
{
    const Instance *instance = tree->instance;
    const double offset = just_under(tree->best);
    if (--tree->nodes_left < 0 || (++tree->visits % 4096 == 0 && budget_is_spent(tree->budget)))
        return false;
    if (offset <= tree->best->bound || is_hopeless(tree, row, count, offset))
        return true;
    if (row == instance->rows) {
        offer_grouping(instance, tree->groups, tree->best);
        return true;
    }
    const double price = instance->prices[row];
    for (size_t g = MIN(count + 1, instance->k); g-- > 0;) {
        const Band before = g < count ? tree->bands[g] : (Band){price, price, 0};
        if (lowest_for(tree->relaxed, price, offset) >
            highest_for(tree->relaxed, before.low, offset))
            break;
        tree->groups[row] = g;
        tree->bands[g] = (Band){before.low, price, before.weight + instance->weights[row]};
        if (!branch(tree, row + 1, MAX(count, g + 1)))
            return false;
        tree->bands[g] = before;
    }
    return true;
}

PriceRules relaxed_rules(const Instance *instance)
{
    PriceRules relaxed = *instance->rules;
    relaxed.is_bounded = false;
    relaxed.ceiling = instance->prices[instance->rows - 1];
    return relaxed;
}

void search_overlaps(const Instance *instance, const Line *line, Grouping *best,
                     const Budget *budget)
{
    const PriceRules relaxed = relaxed_rules(instance);
    Budget quiet = *budget;
    quiet.progress = NULL;
    const Banding runs = best_bands(line, &relaxed, instance->k, &quiet);
    best->bound = runs.bound;
    free(runs.breaks.ends);
    search_locally(instance, line, &relaxed, best, budget);
    Tree tree = {instance, &relaxed, best, budget,
                 .nodes_left = budget_is_timed(budget) ? INFINITY : DEFAULT_NODES * budget->effort};
    if (best->bound >= just_under(best) ||
        (instance->rows <= MOST_ROWS_TO_PROVE && branch(&tree, 0, 0)))
        best->bound = best->offset;
}
