#include "overlap.h"

#include "base/memory.h"
#include "bisection.h"
#include "lagrangian.h"
#include "parameters.h"
#include "poorest.h"
#include "transfers.h"

// At each offset, rows are moved from the richest runs without the bounds, and from the best plan.
static void search_locally(const Instance *instance, const Line *line, const PriceRules *relaxed,
                           Grouping *best, const Budget *budget)
{
    DynamicProgram program = program_new(line, relaxed);
    Breaks breaks = {0};
    double dual = 0, failed = best->bound;
    for (size_t probe = 0;
         probe < PROBES && failed < just_under(best->offset) && !budget_is_spent(budget); probe++) {
        const double offset = probe == 0 ? failed
                              : probe % PROBES_PER_LEAP
                                  ? (failed + MIN(best->offset, BOUNDLESS)) / 2
                                  : just_under(best->offset);
        program_set_offset(&program, offset);
        breaks.count = 0;
        search_band_dual(&program, instance->k, NO_GOAL, &dual, budget, &breaks);
        for (size_t origin = breaks.count ? 0 : 1; origin < 2; origin++) {
            size_t *groups = origin ? CLONE(best->groups, instance->rows)
                                    : groups_of(line, &breaks, instance->prices);
            transfer_rows(instance, origin && isfinite(best->offset) ? best->offset : offset,
                          groups, budget);
            offer_grouping(instance, groups, best, budget);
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
    bool has_doubts; // about the prices of some grouping
} Tree;

// A group that no later row can join has its final price, and any other may still get its top one.
static bool is_hopeless(const Tree *tree, size_t row, size_t count, double offset)
{
    const Instance *instance = tree->instance;
    const PriceRules *relaxed = tree->relaxed;
    const double next = row < instance->rows
                            ? lowest_for(relaxed, instance->prices[row], NO_PRICE_LIMITS, offset)
                            : INFINITY;
    double most = 0, least = 0, dearest = -INFINITY;
    for (size_t g = 0; g < count; g++) {
        const Band band = tree->bands[g];
        const double top = highest_for(relaxed, band.low, band.limits, offset);
        most += band.weight * (next <= top ? top : top_price(instance->rules, band, offset));
        least += band.weight * lowest_for(relaxed, band.high, band.limits, offset);
        dearest = MAX(dearest, top);
    }
    for (size_t r = row; r < instance->rows; r++) {
        const Band own = band_of_row(instance, r);
        const double top = count < instance->k ? highest_for(relaxed, own.low, own.limits, offset)
                                               : dearest,
                     bottom = lowest_for(relaxed, own.low, own.limits, offset);
        if (top < bottom)
            return true;
        most += own.weight * top;
        least += own.weight * bottom;
    }
    return !(most >= relaxed->target * (1 - 1e-13)) || least > relaxed->cap * (1 + 1e-13);
}

// Branch and bound: each row, from the cheapest, opens a group or joins one. False if it gave up.
static bool branch(Tree *tree, size_t row, size_t count)
{
    const Instance *instance = tree->instance;
    const double offset = just_under(tree->best->offset);
    if (--tree->nodes_left < 0 || (++tree->visits % 4096 == 0 && budget_is_spent(tree->budget)))
        return false;
    if (offset <= tree->best->bound || is_hopeless(tree, row, count, offset))
        return true;
    if (row == instance->rows) {
        tree->has_doubts |= !offer_grouping(instance, tree->groups, tree->best, tree->budget);
        tree->nodes_left -= has_holes(instance->rules) ? NODES_PER_FIT : 0;
        return true;
    }
    const Band own = band_of_row(instance, row);
    for (size_t g = MIN(count + 1, instance->k); g-- > 0;) {
        const Band before = tree->bands[g], after = g < count ? joined_bands(before, own) : own;
        if (isnan(top_price(tree->relaxed, after, offset)))
            continue;
        tree->groups[row] = g;
        tree->bands[g] = after;
        if (!branch(tree, row + 1, MAX(count, g + 1)))
            return false;
        tree->bands[g] = before;
    }
    return true;
}

bool overlaps_can_help(const Instance *instance)
{
    return instance->rules->is_bounded || isfinite(instance->rules->cap) ||
           are_ceilings_out_of_order(instance);
}

PriceRules relaxed_rules(const Instance *instance)
{
    PriceRules relaxed = *instance->rules;
    const PriceLimits all = {instance->prices[0], instance->prices[instance->rows - 1]};
    relaxed.limits = relaxed.is_bounded ? tighter(relaxed.limits, all) : relaxed.limits;
    relaxed.is_bounded = false;
    return relaxed;
}

// With no plan yet, the local search starts from this one.
static void take_relaxation(const Instance *instance, Grouping loose, Grouping *best,
                            const Budget *budget)
{
    best->bound = MAX(best->bound, loose.bound);
    best->root_bound = MAX(best->root_bound, loose.root_bound);
    if (isfinite(loose.offset))
        offer_grouping(instance, loose.groups, best, budget);
    if (isfinite(loose.offset) && isinf(best->offset))
        COPY(best->groups, loose.groups, instance->rows);
    grouping_free(&loose);
}

void search_overlaps(const Instance *instance, const Line *line, Grouping *best,
                     const Budget *budget)
{
    const PriceRules relaxed = relaxed_rules(instance);
    Instance loose = *instance;
    loose.rules = &relaxed;
    Budget quiet = *budget;
    quiet.progress = NULL;
    best->bound = best->root_bound = 0;
    if (isfinite(relaxed.cap))
        take_relaxation(instance, poorest_by(richest_groups, &loose, &quiet), best, budget);
    take_relaxation(instance, richest_groups(&loose, line, &quiet), best, budget);
    if (instance->rules->is_bounded)
        search_locally(instance, line, &relaxed, best, budget);
    Tree tree = {instance, &relaxed, best, budget,
                 .nodes_left = budget_is_timed(budget) ? INFINITY : DEFAULT_NODES * budget->effort};
    if (best->bound >= just_under(best->offset) ||
        (instance->rows <= MOST_ROWS_TO_PROVE && branch(&tree, 0, 0) && !tree.has_doubts))
        best->bound = best->offset;
}
