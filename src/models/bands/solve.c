#include "solve.h"

#include "capped.h"
#include "overlap.h"
#include "richest.h"
#include "runs.h"

Grouping best_grouping(const Instance *instance, const Setting *setting)
{
    const PriceRules *rules = instance->rules;
    PriceRules ordered = *rules;
    ordered.may_overlap = false;
    Instance of_runs = *instance;
    of_runs.rules = &ordered;
    const Budget share = budget_share(setting->budget, rules->may_overlap ? 0.5 : 1);
    Grouping best = isinf(rules->cap) ? richest_runs(&of_runs, setting->line, setting->budget)
                                      : best_capped_runs(&of_runs, setting->line, &share);
    if (setting->start && setting->start_count <= instance->k)
        offer_grouping(instance, setting->start, &best, setting->budget);
    if (rules->may_overlap)
        search_overlaps(instance, setting->line, &best, setting->budget);
    return best;
}

// The fewest runs that these rules need, but for a cap; more than the rows if none will do.
static size_t fewest_runs(const Instance *instance, const Setting *setting, PriceRules rules,
                          double max_offset)
{
    rules.cap = INFINITY;
    const Banding runs = fewest_bands(setting->line, &rules, max_offset, setting->budget);
    free(runs.breaks.ends);
    return runs.breaks.count ? runs.breaks.count : instance->rows + 1;
}

static Grouping grouping_of_fewest_runs(const Instance *instance, const Setting *setting,
                                        double max_offset, size_t *count)
{
    const Banding runs = fewest_bands(setting->line, instance->rules, max_offset, setting->budget);
    const Grouping fewest =
        runs.breaks.count
            ? (Grouping){.groups = groups_of(setting->line, &runs.breaks, instance->prices),
                         .offset = runs.offset}
            : no_grouping(instance);
    *count = runs.breaks.count ? runs.breaks.count : instance->rows + 1;
    free(runs.breaks.ends);
    return fewest;
}

// A relaxation shows that so many groups are too few.
static size_t too_few_groups(const Instance *instance, const Setting *setting, double max_offset)
{
    if (!instance->rules->may_overlap)
        return fewest_runs(instance, setting, *instance->rules, max_offset) - 1;
    return are_ceilings_out_of_order(instance)
               ? 0
               : fewest_runs(instance, setting, relaxed_rules(instance), max_offset) - 1;
}

// With overlaps or a cap, k lies between the fewest runs for relaxed rules, and those for the true
// ones, if these are known.
Grouping fewest_groups(Instance *instance, const Setting *setting, double max_offset,
                       bool *is_fewest)
{
    const double limit =
        with_binary_slack(instance->rules, instance->prices[instance->rows - 1], max_offset);
    const bool has_cap = isfinite(instance->rules->cap);
    size_t enough = instance->rows + 1;
    Grouping fewest = has_cap ? no_grouping(instance)
                              : grouping_of_fewest_runs(instance, setting, max_offset, &enough);
    size_t too_few = enough - 1;
    if (has_cap || instance->rules->may_overlap) {
        const size_t proven = too_few_groups(instance, setting, max_offset);
        too_few = MIN(too_few, proven);
    }
    for (size_t k = enough; k > too_few; k = too_few + MIN((enough - too_few) / 2, too_few + 1)) {
        if (k > instance->rows)
            continue;
        instance->k = k;
        // Each k gets a part of the time, or the first would take all.
        const Budget share = budget_share(setting->budget, has_cap ? 0.25 : 1);
        Setting own = *setting;
        own.budget = &share;
        Grouping best = best_grouping(instance, &own);
        if (best.offset <= limit) {
            grouping_free(&fewest);
            fewest = best;
            enough = k;
            continue;
        }
        too_few = k < enough ? k : too_few;
        *is_fewest = best.bound > limit;
        grouping_free(&best);
    }
    instance->k = enough;
    *is_fewest = *is_fewest && !budget_is_spent(setting->budget);
    return fewest;
}
