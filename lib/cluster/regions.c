#include "regions.h"

#include "atlas.h"
#include "memory.h"
#include "pipeline.h"
#include "value.h"

#include <math.h>

enum {
    LEAST_WINDOW = 4,
    MOST_WINDOW = 32,
    GROUPS_PER_JOB = 50,
    FEWEST_GROUPS = 5,
    DRAWN_GROUPS = 4
};

// A region has about so many rows or groups at most, and fewer where the penalty shows that
// capacities are tight.
static const double MOST_ROWS = 400, MOST_GROUPS = 40, TIGHT_PENALTY = 4, MOST_PENALTY = 30;
// A job's work for each of its rows.
static const double FIRST_WORK = 2000, WORK_GROWTH = 0.02, MOST_WORK = 3e5;
static const double TWO_SEEDS_SHARE = 0.3, MOST_HEAT = 1.2;

typedef struct {
    Region region;
    Walk walk;
    Rng rng;
    double planned; // work
    bool is_better;
} Job;

typedef struct {
    Atlas atlas;
    const Shape *shape;
    const Budget *budget;
    Rng *rng;
    double work, spent, enough, limit;
    double penalty;      // what the walks have come to
    size_t *order, next; // of seeds, so that all groups get their turn
    Job jobs[MOST_WINDOW];
} Tour;

// Of a few groups, the dearest or the cheapest; one that no other region has is better still.
static size_t draw_group(Tour *tour, size_t draws, double sign)
{
    const Atlas *atlas = &tour->atlas;
    Ranked best = {INFINITY, NONE};
    while (best.index == NONE || draws > 0) {
        const size_t g = atlas->plan->group_of[rng_below(tour->rng, atlas->problem->rows)];
        const size_t any = rng_below(tour->rng, atlas->problem->k),
                     group = atlas->groups[any].count ? any : g;
        const double key =
            atlas->groups[group].users ? atlas->plan->objective : -sign * atlas->costs[group];
        best = key < best.key ? (Ranked){key, group} : best;
        draws -= draws > 0;
    }
    return best.index;
}

// A goal that tightens is held back by the dearest groups alone.
static size_t next_seed(Tour *tour)
{
    const Atlas *atlas = &tour->atlas;
    const size_t k = atlas->problem->k;
    if (tour->shape->tighten)
        return draw_group(tour, rng_chance(tour->rng, 0.5) ? 2 * k : k / 8 + 1, 1);
    for (size_t passed = 0;; passed++) {
        if (tour->next++ % k == 0)
            rng_shuffle(tour->rng, tour->order, k);
        const Territory *group = &atlas->groups[tour->order[(tour->next - 1) % k]];
        if (group->count > 0 && (group->users == 0 || passed > MOST_WINDOW))
            return (size_t)(group - atlas->groups);
    }
}

// Jobs start short, for a rough plan gains most from many, and grow with the work done. Two seeds
// let a group move to where it is needed more, or a row that packing has scattered come home.
static bool prepare_job(void *context, size_t slot)
{
    Tour *tour = context;
    Atlas *atlas = &tour->atlas;
    const Problem *problem = atlas->problem;
    if (tour->spent >= tour->work || atlas->plan->objective <= tour->enough ||
        budget_is_spent(tour->budget))
        return false;
    Rng *rng = tour->rng;
    const double size = (double)problem->rows / (double)atlas->open,
                 maturity = tour->spent / (double)problem->rows;
    const double most =
        CLAMP(MOST_ROWS / size, 9, MOST_GROUPS / CLAMP(tour->penalty / TIGHT_PENALTY, 1, 4));
    size_t count = FEWEST_GROUPS + rng_below(rng, (size_t)most - FEWEST_GROUPS + 1);
    count = 5 * count >= 3 * atlas->open ? atlas->open : count;
    const bool has_two = count < atlas->open && rng_chance(rng, TWO_SEEDS_SHARE);
    const size_t seed =
        has_two && !tour->shape->tighten ? draw_group(tour, DRAWN_GROUPS, 1) : next_seed(tour);
    const size_t seeds[] = {seed, !has_two               ? NONE
                                  : rng_chance(rng, 0.4) ? home_of_stray(atlas, seed)
                                                         : draw_group(tour, DRAWN_GROUPS, -1)};
    Job *job = &tour->jobs[slot];
    job->region = cut_region(atlas, seeds, 1 + has_two, has_two ? (count + 2) / 2 : count, rng);
    job->rng = rng_fork(rng);
    const double rows = (double)job->region.part.row_count, luck = rng_unit(rng);
    job->walk = (Walk){tour->shape, tour->limit,
                       rows * (FIRST_WORK + fmin(maturity * WORK_GROWTH, MOST_WORK)),
                       MOST_HEAT * luck * luck, tour->penalty};
    tour->spent += job->planned = job->walk.work;
    return true;
}

static double sum_of(const double *costs, size_t count)
{
    double sum = 0;
    for (size_t g = 0; g < count; g++)
        sum += costs[g];
    return sum;
}

static void run_job(void *context, size_t slot, size_t worker)
{
    (void)worker;
    Tour *tour = context;
    Job *job = &tour->jobs[slot];
    Region *region = &job->region;
    Plan found = wander(&region->problem, &region->plan, &job->walk, &job->rng, tour->budget);
    job->is_better = false;
    if (!found.group_of)
        return;
    const double before = sum_of(region->costs, region->problem.k);
    value_plan(&region->problem, &found, region->costs);
    job->is_better =
        tour->shape->keeps_limit
            ? found.objective <= tour->limit && sum_of(region->costs, region->problem.k) <= before
            : found.objective < region->plan.objective;
    plan_free(&region->plan);
    region->plan = found;
}

// A region that has all rows needs nothing of the others, and may replace them.
static void finish_job(void *context, size_t slot)
{
    Tour *tour = context;
    Atlas *atlas = &tour->atlas;
    Region *region = &tour->jobs[slot].region;
    const bool is_whole = region->part.row_count == atlas->problem->rows &&
                          region->part.group_count == atlas->problem->k;
    if (tour->jobs[slot].is_better &&
        ((is_whole && region->plan.objective < atlas->plan->objective) ||
         is_current(atlas, region)))
        paste_region(atlas, region);
    tour->spent +=
        tour->jobs[slot].walk.work - tour->jobs[slot].planned + 20 * (double)atlas->problem->k;
    drop_region(atlas, region);
    tour->penalty *= CLAMP(sqrt(tour->jobs[slot].walk.penalty / tour->penalty), 0.7, 1.5);
    tour->penalty = fmin(tour->penalty, MOST_PENALTY);
    if (tour->budget->progress)
        tour->budget->progress(atlas->plan->objective, NAN);
}

void search_regions(const Problem *problem, const Shape *shape, double work, double enough,
                    Rng *rng, const Budget *budget, Plan *plan)
{
    if (budget_is_spent(budget))
        return;
    Tour tour = {.atlas = new_atlas(problem, plan),
                 .shape = shape,
                 .budget = budget,
                 .rng = rng,
                 .work = work,
                 .enough = enough,
                 .limit = plan->objective,
                 .penalty = FIRST_PENALTY,
                 .order = new_sequence(problem->k)};
    const size_t window = CLAMP(tour.atlas.open / GROUPS_PER_JOB, LEAST_WINDOW, MOST_WINDOW);
    pipeline_run(&(Pipeline){&tour, window, prepare_job, run_job, finish_job}, budget->threads);
    atlas_free(&tour.atlas);
    free(tour.order);
}

double default_work(const Problem *problem, const Budget *budget)
{
    const double rows = (double)problem->rows;
    return budget->effort * (fmin(1e7 * rows, 8e8) + 1.5e7 * sqrt(rows) + 2.5e5 * rows);
}
