#include "search.h"

#include "base/memory.h"
#include "bisection.h"
#include "models/partition/measure.h"
#include "models/partition/sizes.h"
#include "popmusic.h"

#include <math.h>

enum { MANY_GROUPS = 24, VERY_MANY_GROUPS = 200 };

// The table of links must fit in memory. With very many groups, a child differs from its parent in
// little of that table, and regions soon do better.
static bool suits_whole_search(const Problem *problem)
{
    return (double)problem->rows * (double)problem->k <=
           (problem->k > VERY_MANY_GROUPS ? 4e5 : 8e6);
}

// Enough to settle small problems, and less than in proportion for large ones. Annealing needs
// more.
static double default_work(const Problem *problem, const Survey *survey)
{
    const double rows = (double)MAX(problem->rows, 12);
    const double work = MIN(MIN(1.5e4 * rows * rows, 2e6 * rows), 4e9 * sqrt(rows / 2000));
    return survey->is_clustered ? work : MAX(work, MIN(4 * work, 1.2e9));
}

static void deal_at_random(const Problem *problem, Rng *rng, Label *labels)
{
    size_t *rows = new_sequence(problem->rows), dealt = 0;
    rng_shuffle(rng, rows, problem->rows);
    Size rest = total_size(problem->sizes, problem->slots);
    size_t spare = problem->rows - rest.least;
    for (Label g = 0; g < problem->slots; g++) {
        const Size size = problem->sizes[g];
        rest = (Size){rest.least - size.least, rest.most - size.most};
        const size_t needed = spare - MIN(spare, rest.most - rest.least);
        const size_t extra = CLAMP(spare / (problem->slots - g), needed, size.most - size.least);
        for (size_t m = 0; m < size.least + extra; m++)
            labels[rows[dealt++]] = g;
        spare -= extra;
    }
    free(rows);
}

static Plan first_plan(const Problem *problem, const Survey *survey, const Label *start,
                       const Budget *budget)
{
    Rng rng = rng_seeded(budget->seed);
    Label *labels = NEW(Label, problem->rows);
    (survey->is_clustered ? split_into_groups : deal_at_random)(problem, &rng, labels);
    Plan plan = {CLONE(start ? start : labels, problem->rows), 0};
    plan.objective = objective_of(problem, plan.labels, budget->threads);
    if (start)
        keep_if_better(problem, &plan, labels, budget->threads);
    free(labels);
    return plan;
}

Label *search(const Problem *problem, const Label *start, const Budget *budget)
{
    const Survey survey = survey_problem(problem);
    Plan plan = first_plan(problem, &survey, start, budget);
    Budget rest = *budget;
    rest.effort *= default_work(problem, &survey);
    if (suits_whole_search(problem)) {
        const bool has_regions = problem->k >= MANY_GROUPS && coarse_site_count(problem, &survey);
        const Budget share = budget_share(&rest, has_regions ? 0.7 : 1);
        search_whole(problem, &survey, &plan, &share);
        rest.effort -= share.effort;
    }
    if (rest.effort > 0)
        search_by_regions(problem, &survey, &plan, &rest);
    return plan.labels;
}
