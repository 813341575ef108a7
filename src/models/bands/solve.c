#include "solve.h"

#include "runs.h"

#include <math.h>

static Grouping grouping_of(const Instance *instance, const Line *line, Banding runs)
{
    const Grouping grouping = {isinf(runs.offset) ? NULL
                                                  : groups_of(line, &runs.breaks, instance->prices),
                               runs.offset, runs.bound, runs.root_bound};
    free(runs.breaks.ends);
    return grouping;
}

Grouping best_grouping(const Instance *instance, const Setting *setting)
{
    const Line *line = setting->line;
    Grouping best = grouping_of(instance, line,
                                best_bands(line, instance->rules, instance->k, setting->budget));
    if (best.groups && setting->start && setting->start_count <= instance->k)
        offer_grouping(instance, setting->start, &best);
    if (best.groups && setting->may_overlap)
        search_overlaps(instance, line, &best, setting->budget);
    return best;
}

// With overlaps, k lies between the fewest runs for the relaxed rules and those for the true ones.
Grouping fewest_groups(Instance *instance, const Setting *setting, double max_offset,
                       bool *is_fewest)
{
    const Line *line = setting->line;
    const double limit = with_binary_slack(line, instance->rules, max_offset);
    const Banding runs = fewest_bands(line, instance->rules, max_offset, setting->budget);
    size_t enough = runs.breaks.count ? runs.breaks.count : instance->rows + 1,
           too_few = enough - 1;
    Grouping fewest = grouping_of(instance, line, runs);
    if (setting->may_overlap) {
        const PriceRules relaxed = relaxed_rules(instance);
        const Banding loose = fewest_bands(line, &relaxed, max_offset, setting->budget);
        too_few = loose.breaks.count ? MIN(too_few, loose.breaks.count - 1) : too_few;
        free(loose.breaks.ends);
    }
    for (size_t k = enough; k > too_few; k = too_few + MIN((enough - too_few) / 2, too_few + 1)) {
        if (k > instance->rows)
            continue;
        instance->k = k;
        Grouping best = best_grouping(instance, setting);
        if (best.offset <= limit) {
            free(fewest.groups);
            fewest = best;
            enough = k;
            continue;
        }
        free(best.groups);
        too_few = k < enough ? k : too_few;
        *is_fewest = best.bound > limit;
    }
    instance->k = enough;
    *is_fewest = *is_fewest && !budget_is_spent(setting->budget);
    return fewest;
}
