#include "solve.h"

#include "runs.h"

#include <math.h>

static Grouping grouping_of(const Problem *problem, const Line *line, Banding runs)
{
    const Grouping grouping = {isinf(runs.offset) ? NULL
                                                  : groups_of(line, &runs.cuts, problem->prices),
                               runs.offset, runs.bound};
    free(runs.cuts.ends);
    return grouping;
}

Grouping best_grouping(const Problem *problem, const Setting *setting)
{
    const Line *line = setting->line;
    Grouping best =
        grouping_of(problem, line, best_bands(line, problem->rules, problem->k, setting->budget));
    if (best.groups && setting->start && setting->start_count <= problem->k)
        offer_grouping(problem, setting->start, &best);
    if (best.groups && setting->may_overlap)
        search_overlaps(problem, line, &best, setting->budget);
    return best;
}

// With overlaps, k lies between the fewest runs for the relaxed rules and those for the true ones.
Grouping fewest_groups(Problem *problem, const Setting *setting, double max_offset, bool *is_fewest)
{
    const Line *line = setting->line;
    const double limit = with_binary_slack(line, problem->rules, max_offset);
    const Banding runs = fewest_bands(line, problem->rules, max_offset, setting->budget);
    size_t enough = runs.cuts.count ? runs.cuts.count : problem->rows + 1, too_few = enough - 1;
    Grouping fewest = grouping_of(problem, line, runs);
    if (setting->may_overlap) {
        const Rules relaxed = relaxed_rules(problem);
        const Banding loose = fewest_bands(line, &relaxed, max_offset, setting->budget);
        too_few = loose.cuts.count ? MIN(too_few, loose.cuts.count - 1) : too_few;
        free(loose.cuts.ends);
    }
    for (size_t k = enough; k > too_few; k = too_few + MIN((enough - too_few) / 2, too_few + 1)) {
        if (k > problem->rows)
            continue;
        problem->k = k;
        Grouping best = best_grouping(problem, setting);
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
    problem->k = enough;
    *is_fewest = *is_fewest && !budget_is_spent(setting->budget);
    return fewest;
}
