#include "popmusic.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "models/cluster/value.h"
#include "partition_crossover.h"
#include "regions.h"
#include "relaxed_k.h"

#include <math.h>

enum {
    LEAST_WINDOW = 4,
    MOST_WINDOW = 32,
    GROUPS_PER_JOB = 50,
    FEWEST_GROUPS = 5,
    DRAWN_GROUPS = 4,
    TINY_PROBLEM = 40
};

// A region has about so many rows or groups at most, and fewer where the penalty shows that
// capacities are tight.
static const double MOST_ROWS = 400, MOST_GROUPS = 40, TIGHT_PENALTY = 4, MOST_PENALTY = 30;
// A job's work for each of its rows.
static const double FIRST_WORK = 2000, WORK_GROWTH = 0.02, MOST_WORK = 3e5;
// Under a quota, jobs get larger, longer and hotter with each so much work for a row.
static const double RIPENING = 5e5, MOST_BOLDNESS = 3;
// Under a quota, the best plan takes what is new after so much work for each row.
static const double GRAFT_WORK = 2000;
static const double TWO_SEEDS_SHARE = 0.3, MOST_HEAT = 1.2;

typedef struct {
    Region region;
    Walk walk;
    Rng rng;
    double planned; // work
    double rent;
    size_t open_before, open_after;
    bool is_better;
} Job;

typedef struct {
    const Problem *problem;
    Stock best;
    double grafted_at; // by the work spent
    Atlas atlas;       // under a quota, of a copy with groups to spare
    Quota quota;       // all zeros for none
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
    if (tour->spent >= tour->work || tour->best.plan->objective <= tour->enough ||
        budget_is_spent(tour->budget))
        return false;
    Rng *rng = tour->rng;
    const double size = (double)problem->rows / (double)atlas->open,
                 maturity = tour->spent / (double)problem->rows;
    const double boldness = tour->quota.k ? fmin(1 + maturity / RIPENING, MOST_BOLDNESS) : 1;
    const double most =
        CLAMP(MOST_ROWS / size, 9,
              MOST_GROUPS * sqrt(boldness) / CLAMP(tour->penalty / TIGHT_PENALTY, 1, 4));
    size_t count = FEWEST_GROUPS + rng_below(rng, (size_t)most - FEWEST_GROUPS + 1);
    count = 5 * count >= 3 * atlas->open ? atlas->open : count;
    const bool has_two =
        count < atlas->open && rng_chance(rng, TWO_SEEDS_SHARE / (tour->quota.k ? 3 : 1));
    const size_t seed =
        has_two && !tour->shape->tighten ? draw_group(tour, DRAWN_GROUPS, 1) : next_seed(tour);
    const size_t seeds[] = {seed, !has_two               ? NONE
                                  : rng_chance(rng, 0.4) ? home_of_stray(atlas, seed)
                                                         : draw_group(tour, DRAWN_GROUPS, -1)};
    Job *job = &tour->jobs[slot];
    job->region = cut_region(atlas, seeds, 1 + has_two, has_two ? (count + 2) / 2 : count, rng);
    job->rng = rng_fork(rng);
    job->rent = tour->quota.rent;
    const double rows = (double)job->region.part.row_count, luck = rng_unit(rng);
    job->walk = (Walk){tour->shape, tour->limit,
                       rows * (FIRST_WORK + fmin(maturity * WORK_GROWTH * boldness, MOST_WORK)),
                       MOST_HEAT * boldness * luck * luck, tour->penalty};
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
    Problem rented = region->problem;
    rented.fee += job->rent;
    job->open_before = job->open_after = count_open(&rented, &region->plan);
    Plan found = wander(&rented, &region->plan, &job->walk, &job->rng, tour->budget);
    job->is_better = false;
    if (!found.group_of)
        return;
    const double before = sum_of(region->costs, region->problem.k);
    value_plan(&region->problem, &found, region->costs);
    job->open_after = count_open(&rented, &found);
    const double rent = job->rent * ((double)job->open_after - (double)job->open_before);
    job->is_better =
        tour->shape->keeps_limit
            ? found.objective <= tour->limit && sum_of(region->costs, region->problem.k) <= before
            : found.objective + rent < region->plan.objective;
    plan_free(&region->plan);
    region->plan = found;
}

static void harvest(Tour *tour)
{
    const Atlas *atlas = &tour->atlas;
    graft(tour->problem, tour->best, (Stock){atlas->plan, atlas->costs, atlas->problem->k});
    tour->grafted_at = tour->spent;
}

// A region that has all rows needs nothing of the others, and may replace them.
static void finish_job(void *context, size_t slot)
{
    Tour *tour = context;
    Atlas *atlas = &tour->atlas;
    Job *job = &tour->jobs[slot];
    Region *region = &job->region;
    const bool is_whole = region->part.row_count == atlas->problem->rows &&
                          region->part.group_count == atlas->problem->k;
    const bool is_allowed =
        !tour->quota.k ||
        grant(&tour->quota, atlas->open, atlas->open + job->open_after - job->open_before);
    if (job->is_better && is_allowed &&
        ((is_whole && region->plan.objective < atlas->plan->objective) ||
         is_current(atlas, region)))
        paste_region(atlas, region);
    if (tour->quota.k && tour->spent > tour->grafted_at + GRAFT_WORK * (double)atlas->problem->rows)
        harvest(tour);
    tour->spent += job->walk.work - job->planned + 20 * (double)atlas->problem->k;
    drop_region(atlas, region);
    tour->penalty *= CLAMP(sqrt(job->walk.penalty / tour->penalty), 0.7, 1.5);
    tour->penalty = fmin(tour->penalty, MOST_PENALTY);
    show_progress_of(tour->budget, tour->best.plan->objective, NAN);
}

void search_regions(const Problem *problem, const Shape *shape, double work, double enough,
                    Rng *rng, const Budget *budget, Plan *plan)
{
    if (budget_is_spent(budget))
        return;
    const bool has_quota = suits_quota(problem, plan);
    Plan copy = {0};
    const Problem loose = has_quota ? with_spare_groups(problem, plan, &copy) : (Problem){0};
    Tour tour = {.problem = problem,
                 .best = {plan, NULL, problem->k},
                 .atlas = has_quota ? new_atlas(&loose, &copy) : new_atlas(problem, plan),
                 .quota = has_quota ? new_quota(problem, plan) : (Quota){0},
                 .shape = shape,
                 .budget = budget,
                 .rng = rng,
                 .work = work,
                 .enough = enough,
                 .limit = plan->objective,
                 .penalty = FIRST_PENALTY,
                 .order = new_sequence(MAX(problem->k, loose.k))};
    tour.best.costs = CLONE(tour.atlas.costs, problem->k);
    const size_t window = CLAMP(tour.atlas.open / GROUPS_PER_JOB, LEAST_WINDOW, MOST_WINDOW);
    pipeline_run(&(Pipeline){&tour, window, prepare_job, run_job, finish_job}, budget->threads);
    if (has_quota)
        harvest(&tour);
    atlas_free(&tour.atlas);
    plan_free(&copy);
    FREE_ALL(tour.order, tour.best.costs, loose.capacities);
}

double first_share(const Problem *problem)
{
    const double size = fmin((double)problem->rows / TINY_PROBLEM, 1);
    return size * size;
}

double default_work(const Problem *problem, const Budget *budget)
{
    const double rows = (double)problem->rows;
    return budget->effort * (fmin(1e7 * rows, 8e8) + 1.5e7 * sqrt(rows) + 2.5e5 * rows);
}
