#include "search.h"

#include "base/memory.h"
#include "bisection.h"
#include "geo/gaps.h"
#include "models/partition/measure.h"
#include "models/partition/parameters.h"
#include "models/partition/sizes.h"
#include "multilevel.h"
#include "popmusic.h"

static bool suits_whole_search(const Instance *instance)
{
    return (double)instance->rows * (double)instance->k <=
           (instance->k > VERY_MANY_GROUPS ? MOST_LINKS_OF_VERY_MANY : MOST_LINKS);
}

static void deal_at_random(const Instance *instance, Rng *rng, Label *labels)
{
    size_t *rows = new_sequence(instance->rows), dealt = 0;
    rng_shuffle(rng, rows, instance->rows);
    Size rest = total_size(instance->sizes, instance->slots);
    size_t spare = instance->rows - rest.least;
    for (Label g = 0; g < instance->slots; g++) {
        const Size size = instance->sizes[g];
        rest = (Size){rest.least - size.least, rest.most - size.most};
        const size_t needed = spare - MIN(spare, rest.most - rest.least);
        const size_t extra = CLAMP(spare / (instance->slots - g), needed, size.most - size.least);
        for (size_t m = 0; m < size.least + extra; m++)
            labels[rows[dealt++]] = g;
        spare -= extra;
    }
    free(rows);
}

static Plan first_plan(const Instance *instance, const Survey *survey, const Label *start,
                       const Budget *budget)
{
    Rng rng = rng_seeded(budget->seed);
    Label *labels = NEW(Label, instance->rows);
    (survey->is_clustered ? split_into_groups : deal_at_random)(instance, &rng, labels);
    Plan plan = {CLONE(start ? start : labels, instance->rows), 0};
    plan.objective = objective_of(instance, plan.labels, budget->threads);
    if (start)
        keep_if_better(instance, &plan, labels, budget->threads);
    free(labels);
    return plan;
}

static Label *search_as_is(const Instance *instance, const Label *start, const Budget *budget)
{
    const Survey survey = survey_instance(instance);
    Plan plan = first_plan(instance, &survey, start, budget);
    Budget rest = *budget;
    rest.effort *= search_work(instance, survey.is_clustered);
    if (suits_whole_search(instance)) {
        const bool has_regions =
            instance->k >= MANY_GROUPS && coarse_bundle_count(instance, &survey);
        const Budget share = budget_share(&rest, has_regions ? MEMETIC_SHARE : 1);
        search_multilevel(instance, &survey, &plan, &share);
        rest.effort -= share.effort;
    }
    if (rest.effort > 0)
        partition_popmusic(instance, &survey, &plan, &rest);
    return plan.labels;
}

// The toll rises until a plan has no gap. Under -t, the rest of the time goes to that plan.
static Label *search_across_gaps(const Instance *instance, const Label *start, const Budget *budget)
{
    GapFiller filler = new_gap_filler(instance->distances);
    Distances distances = *instance->distances;
    distances.matrix.filler = &filler;
    Instance filled = *instance;
    filled.distances = &distances;
    Plan best = {NEW(Label, instance->rows), INFINITY};
    if (start)
        keep_if_better(instance, &best, start, budget->threads);
    for (bool has_plan = start, goes_on = true; goes_on; has_plan = true) {
        const bool is_last = isfinite(best.objective);
        const Budget stage =
            budget_is_timed(budget) && !is_last ? budget_share(budget, GAP_STAGE_TIME) : *budget;
        Label *labels = search_as_is(&filled, has_plan ? best.labels : NULL, &stage);
        keep_if_better(instance, &best, labels, budget->threads);
        free(labels);
        goes_on = !is_last && !budget_is_spent(budget) &&
                  (isfinite(best.objective) ? budget_is_timed(budget) : raise_toll(&filler));
    }
    free(filler.ways);
    if (isfinite(best.objective) || budget_is_spent(budget))
        return best.labels;
    Label *labels = search_as_is(instance, best.labels, budget);
    free(best.labels);
    return labels;
}

Label *search_partition(const Instance *instance, const Label *start, const Budget *budget)
{
    return (!instance->maximize && has_many_gaps(instance->distances)
                ? search_across_gaps
                : search_as_is)(instance, start, budget);
}
