#include "popmusic.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "iterated_local_search.h"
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
    DRAWN_GROUPS = 4
};

// A region has about so many rows or groups at most, and fewer where the penalty shows that
// capacities are tight.
static const double MOST_ROWS = 400, MOST_GROUPS = 40, TIGHT_PENALTY = 4, MOST_PENALTY = 30;
// A job's work for each of its rows.
static const double FIRST_WORK = 2000, WORK_GROWTH = 0.02, MOST_WORK = 3e5;
// Under a relaxed k, jobs get larger, longer and hotter with each so much work for a row.
static const double INTENSIFYING_WORK = 5e5, MOST_INTENSITY = 3;
// Under a relaxed k, the best plan takes what is new after so much work for each row.
static const double RECOMBINATION_WORK = 2000;
static const double TWO_SEEDS_SHARE = 0.3, HOTTEST_START = 1.2;

typedef struct {
    Region region;
    IlsRun run;
    Rng rng;
    double planned; // work
    double dual;
    size_t open_before, open_after;
    bool is_better;
} Job;

typedef struct {
    const Instance *instance;
    Parent best;
    double recombined_at; // by the work spent
    WholePlan whole;      // under a relaxed k, of a copy with groups to spare
    RelaxedK relaxed_k;   // all zeros for none
    const Moves *moves;
    const Budget *budget;
    Rng *rng;
    double work, spent, enough, limit;
    double penalty;      // what the runs have come to
    size_t *order, next; // of seeds, so that all groups get their turn
    Job jobs[MOST_WINDOW];
} Popmusic;

// Of a few groups, the dearest or the cheapest; one that no other region has is better still.
static size_t draw_group(Popmusic *popmusic, size_t draws, double sign)
{
    const WholePlan *whole = &popmusic->whole;
    Ranked best = {INFINITY, NONE};
    while (best.index == NONE || draws > 0) {
        const size_t g = whole->plan->group_of[rng_below(popmusic->rng, whole->instance->rows)];
        const size_t any = rng_below(popmusic->rng, whole->instance->k),
                     group = whole->groups[any].count ? any : g;
        const double key =
            whole->groups[group].users ? whole->plan->objective : -sign * whole->costs[group];
        best = key < best.key ? (Ranked){key, group} : best;
        draws -= draws > 0;
    }
    return best.index;
}

// A goal that tightens is held back by the dearest groups alone.
static size_t next_seed(Popmusic *popmusic)
{
    const WholePlan *whole = &popmusic->whole;
    const size_t k = whole->instance->k;
    if (popmusic->moves->tighten)
        return draw_group(popmusic, rng_chance(popmusic->rng, 0.5) ? 2 * k : k / 8 + 1, 1);
    for (size_t passed = 0;; passed++) {
        if (popmusic->next++ % k == 0)
            rng_shuffle(popmusic->rng, popmusic->order, k);
        const IndexedGroup *group = &whole->groups[popmusic->order[(popmusic->next - 1) % k]];
        if (group->count > 0 && (group->users == 0 || passed > MOST_WINDOW))
            return (size_t)(group - whole->groups);
    }
}

// Jobs start short, for a rough plan gains most from many, and grow with the work done. Two seeds
// let a group move to where it is needed more, or a row that packing has scattered come home.
static bool prepare_job(void *context, size_t slot)
{
    Popmusic *popmusic = context;
    WholePlan *whole = &popmusic->whole;
    const Instance *instance = whole->instance;
    if (popmusic->spent >= popmusic->work || popmusic->best.plan->objective <= popmusic->enough ||
        budget_is_spent(popmusic->budget))
        return false;
    Rng *rng = popmusic->rng;
    const double size = (double)instance->rows / (double)whole->open,
                 work_per_row = popmusic->spent / (double)instance->rows;
    const double intensity =
        popmusic->relaxed_k.k ? fmin(1 + work_per_row / INTENSIFYING_WORK, MOST_INTENSITY) : 1;
    const double most =
        CLAMP(MOST_ROWS / size, 9,
              MOST_GROUPS * sqrt(intensity) / CLAMP(popmusic->penalty / TIGHT_PENALTY, 1, 4));
    size_t count = FEWEST_GROUPS + rng_below(rng, (size_t)most - FEWEST_GROUPS + 1);
    count = 5 * count >= 3 * whole->open ? whole->open : count;
    const bool has_two =
        count < whole->open && rng_chance(rng, TWO_SEEDS_SHARE / (popmusic->relaxed_k.k ? 3 : 1));
    const size_t seed = has_two && !popmusic->moves->tighten ? draw_group(popmusic, DRAWN_GROUPS, 1)
                                                             : next_seed(popmusic);
    const size_t seeds[] = {seed, !has_two               ? NONE
                                  : rng_chance(rng, 0.4) ? home_of_stray(whole, seed)
                                                         : draw_group(popmusic, DRAWN_GROUPS, -1)};
    Job *job = &popmusic->jobs[slot];
    job->region = cut_region(whole, seeds, 1 + has_two, has_two ? (count + 2) / 2 : count, rng);
    job->rng = rng_fork(rng);
    job->dual = popmusic->relaxed_k.dual;
    const double rows = (double)job->region.part.row_count, luck = rng_unit(rng);
    job->run =
        (IlsRun){popmusic->moves, popmusic->limit,
                 rows * (FIRST_WORK + fmin(work_per_row * WORK_GROWTH * intensity, MOST_WORK)),
                 HOTTEST_START * intensity * luck * luck, popmusic->penalty};
    job->planned = job->run.work;
    popmusic->spent += job->planned;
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
    Popmusic *popmusic = context;
    Job *job = &popmusic->jobs[slot];
    Region *region = &job->region;
    Instance dualized = region->instance;
    dualized.fee += job->dual;
    job->open_before = job->open_after = count_open(&dualized, &region->plan);
    Plan found =
        iterated_local_search(&dualized, &region->plan, &job->run, &job->rng, popmusic->budget);
    job->is_better = false;
    if (!found.group_of)
        return;
    const double before = sum_of(region->costs, region->instance.k);
    value_plan(&region->instance, &found, region->costs);
    job->open_after = count_open(&dualized, &found);
    const double charge = job->dual * ((double)job->open_after - (double)job->open_before);
    job->is_better = popmusic->moves->keeps_limit
                         ? found.objective <= popmusic->limit &&
                               sum_of(region->costs, region->instance.k) <= before
                         : found.objective + charge < region->plan.objective;
    plan_free(&region->plan);
    region->plan = found;
}

static void recombine_with_best(Popmusic *popmusic)
{
    const WholePlan *whole = &popmusic->whole;
    partition_crossover(popmusic->instance, popmusic->best,
                        (Parent){whole->plan, whole->costs, whole->instance->k});
    popmusic->recombined_at = popmusic->spent;
}

// A region that has all rows needs nothing of the others, and may replace them.
static void finish_job(void *context, size_t slot)
{
    Popmusic *popmusic = context;
    WholePlan *whole = &popmusic->whole;
    Job *job = &popmusic->jobs[slot];
    Region *region = &job->region;
    const bool is_whole = region->part.row_count == whole->instance->rows &&
                          region->part.group_count == whole->instance->k;
    const bool is_allowed =
        !popmusic->relaxed_k.k || allow_count(&popmusic->relaxed_k, whole->open,
                                              whole->open + job->open_after - job->open_before);
    if (job->is_better && is_allowed &&
        ((is_whole && region->plan.objective < whole->plan->objective) ||
         is_current(whole, region)))
        paste_region(whole, region);
    if (popmusic->relaxed_k.k &&
        popmusic->spent >
            popmusic->recombined_at + RECOMBINATION_WORK * (double)whole->instance->rows)
        recombine_with_best(popmusic);
    popmusic->spent += job->run.work - job->planned + 20 * (double)whole->instance->k;
    drop_region(whole, region);
    popmusic->penalty *= CLAMP(sqrt(job->run.penalty / popmusic->penalty), 0.7, 1.5);
    popmusic->penalty = fmin(popmusic->penalty, MOST_PENALTY);
    show_progress_of(popmusic->budget, popmusic->best.plan->objective, NAN);
}

void run_popmusic(const Instance *instance, const Moves *moves, double work, double enough,
                  Rng *rng, const Budget *budget, Plan *plan)
{
    if (budget_is_spent(budget))
        return;
    const bool relaxes_k = can_relax_k(instance, plan);
    Plan copy = {0};
    const Instance loose = relaxes_k ? with_spare_groups(instance, plan, &copy) : (Instance){0};
    // This works the objective out anew, so it comes before all that reads it.
    const WholePlan whole =
        relaxes_k ? new_whole_plan(&loose, &copy) : new_whole_plan(instance, plan);
    Popmusic popmusic = {.instance = instance,
                         .best = {plan, NULL, instance->k},
                         .whole = whole,
                         .relaxed_k = relaxes_k ? new_relaxed_k(instance, plan) : (RelaxedK){0},
                         .moves = moves,
                         .budget = budget,
                         .rng = rng,
                         .work = work,
                         .enough = enough,
                         .limit = plan->objective,
                         .penalty = FIRST_PENALTY,
                         .order = new_sequence(MAX(instance->k, loose.k))};
    popmusic.best.costs = CLONE(popmusic.whole.costs, instance->k);
    const size_t window = CLAMP(popmusic.whole.open / GROUPS_PER_JOB, LEAST_WINDOW, MOST_WINDOW);
    pipeline_run(&(Pipeline){&popmusic, window, prepare_job, run_job, finish_job}, budget->threads);
    if (relaxes_k)
        recombine_with_best(&popmusic);
    ASSERT(fits(instance, plan) && has_its_value(instance, plan));
    whole_plan_free(&popmusic.whole);
    plan_free(&copy);
    FREE_ALL(popmusic.order, popmusic.best.costs, loose.capacities);
}
