#include "memetic.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "education.h"
#include "pace.h"
#include "population.h"

#include <math.h>

enum { MOST_JOBS = 128, FEW_GROUPS = 3 };

// Of all children, the shares that are mutants, and that have the best plan for a parent.
static const double MUTATION_SHARE = 0.4, BEST_SHARE = 0.4;
static const double FRESH_HEAT = 0.15, CHILD_HEAT = 0.06;

typedef enum { GIVEN, FRESH, CROSSED, MUTATED } Origin;

typedef struct {
    Origin origin;
    Label *parents[2];
    Rng rng;
    int64_t bar;
    Member child;
    bool has_child;
    double work;
} Job;

typedef struct {
    const Costs *costs;
    bool is_clustered;
    const Plans *given;
    Pace pace;
    Rng rng;
    Population population;
    size_t room;   // in the population
    double spread; // the mean difference between fresh plans
    double anneal_work;
    size_t started, finished;
    Job jobs[MOST_JOBS];
    Educator *educators[MOST_JOBS];
} Evolution;

static bool is_perfect(const Evolution *evolution)
{
    const Population *population = &evolution->population;
    return population->count > 0 && population->members[population->best].cost == 0 &&
           aims_at_zero(evolution->costs->instance);
}

static void choose_parents(Evolution *evolution, Job *job)
{
    const Population *population = &evolution->population;
    Rng *rng = &evolution->rng;
    const size_t count = population->count;
    const size_t first = rng_chance(rng, BEST_SHARE) ? population->best : rng_below(rng, count);
    const size_t chosen[] = {first, (first + 1 + rng_below(rng, count - 1)) % count};
    const bool mutates = count == 1 || (evolution->is_clustered && rng_chance(rng, MUTATION_SHARE));
    job->origin = mutates ? MUTATED : CROSSED;
    for (size_t p = 0; p < 2; p++)
        COPY(job->parents[p], population->members[chosen[p]].labels, population->instance->rows);
    if (count >= evolution->room)
        job->bar = population->members[population->worst].cost;
}

static bool prepare_job(void *context, size_t slot)
{
    Evolution *evolution = context;
    Job *job = &evolution->jobs[slot];
    // Jobs under way are counted as if they were average, and a large first one goes alone.
    Pace expected = evolution->pace;
    const double bundles = (double)evolution->costs->bundles;
    expected.work =
        (double)evolution->started *
        (evolution->finished ? expected.work / (double)evolution->finished : 4 * bundles * bundles);
    if (pace_progress(&expected) >= 1 || is_perfect(evolution))
        return false;
    job->rng = rng_fork(&evolution->rng);
    job->bar = INT64_MAX;
    job->origin =
        evolution->started < MIN(evolution->given->count, evolution->room) ? GIVEN : FRESH;
    const size_t rows = evolution->costs->instance->rows;
    // Where many founders came out alike, new ones fill the gaps.
    const double fullness = (double)evolution->population.count / (double)evolution->room;
    if (evolution->started >= evolution->room && fullness > 0 &&
        rng_chance(&evolution->rng, (2 + fullness) / 3))
        choose_parents(evolution, job);
    else if (job->origin == GIVEN)
        COPY(job->parents[0], evolution->given->labels + evolution->started * rows, rows);
    evolution->started++;
    return true;
}

static void make_offspring(const Evolution *evolution, Job *job, Partition *partition,
                           Offspring *offspring)
{
    const Instance *instance = partition->instance;
    const Label *first = job->parents[0], *second = job->parents[1];
    if (job->origin == FRESH)
        offspring_afresh(instance, offspring);
    else if (job->origin == GIVEN || (job->origin == MUTATED && !evolution->is_clustered))
        offspring_copy(instance, first, offspring);
    else if (job->origin == MUTATED)
        mutate(partition, first, &job->rng, offspring);
    else if (instance->k <= FEW_GROUPS)
        cross_rows(partition, first, second, &job->rng, offspring);
    else
        cross_groups(partition, first, second, evolution->is_clustered, &job->rng, offspring);
}

static void run_job(void *context, size_t slot, size_t worker)
{
    Evolution *evolution = context;
    Job *job = &evolution->jobs[slot];
    if (!evolution->educators[worker]) {
        evolution->educators[worker] = NEW_ALIGNED(Educator, 1);
        *evolution->educators[worker] =
            educator_new(evolution->costs, evolution->pace.budget, evolution->is_clustered);
    }
    Educator *educator = evolution->educators[worker];
    Partition *partition = &educator->partition;
    Offspring offspring = {job->child.labels, NEW(size_t, partition->instance->slots), 0};
    const Label *parent = job->origin >= CROSSED ? job->parents[0] : NULL;
    make_offspring(evolution, job, partition, &offspring);
    job->has_child =
        evolution->is_clustered
            ? improve_clusters(educator, &offspring, parent, job->bar, &job->rng)
            : improve_by_annealing(educator, &offspring, parent ? CHILD_HEAT : FRESH_HEAT,
                                   evolution->anneal_work, &job->rng);
    job->has_child = job->has_child && meets_sizes(partition);
    job->work = partition->work;
    if (job->has_child) {
        COPY(job->child.labels, partition->group, partition->instance->rows);
        ASSERT(has_true_links(partition, job->rng.state % partition->instance->rows));
        job->child.cost = partition_cost(partition);
        member_describe(&evolution->population, &job->child);
    }
    free(offspring.intended);
}

// The first plans show how many the budget will buy, which sets the population's size, and how
// much unrelated plans differ.
static void learn_from_founder(Evolution *evolution, const Member *founder)
{
    const Population *population = &evolution->population;
    const double finished = (double)evolution->finished;
    const double plans = finished * pace_total(&evolution->pace) / evolution->pace.work;
    const double gap = difference(population, founder, population->members);
    evolution->spread += (gap - evolution->spread) / MAX(finished - 1, 1);
    const double suitable = (evolution->is_clustered ? 0.4 : 0.7) * sqrt(plans);
    if (evolution->started <= evolution->room)
        evolution->room = (size_t)CLAMP(suitable, (double)evolution->started, MOST_MEMBERS);
}

// Members must differ less and less, so that the search explores at first and converges at the end
// (Segura and others, 2016). Coarse plans stay apart, for the fine search to choose among.
static double least_difference(const Evolution *evolution)
{
    const double progress = pace_progress(&evolution->pace);
    return 0.4 * evolution->spread * (1 - (is_coarse(evolution->costs) ? progress / 2 : progress));
}

static void finish_job(void *context, size_t slot)
{
    Evolution *evolution = context;
    Population *population = &evolution->population;
    Job *job = &evolution->jobs[slot];
    evolution->pace.work += job->work;
    evolution->finished++;
    if (!job->has_child)
        return;
    const bool is_founder = job->origin == GIVEN || job->origin == FRESH;
    if (is_founder && population->count > 0)
        learn_from_founder(evolution, &job->child);
    population_offer(population, &job->child, evolution->room,
                     is_founder ? 0 : least_difference(evolution));
    const Budget *budget = evolution->pace.budget;
    show_progress_of(
        budget, (double)population->members[population->best].cost / evolution->costs->scale, NAN);
}

static void hand_over(const Population *population, Plans *plans)
{
    const size_t rows = population->instance->rows;
    Ranked order[MOST_MEMBERS];
    for (size_t m = 0; m < population->count; m++)
        order[m] = (Ranked){
            (double)(population->members[m].cost - population->members[population->best].cost), m};
    sort_ranked(order, population->count);
    plans->count = population->count;
    plans->labels = reallocate(plans->labels, plans->count * rows, sizeof(Label));
    for (size_t m = 0; m < population->count; m++)
        COPY(plans->labels + m * rows, population->members[order[m].index].labels, rows);
}

double memetic_search(const Costs *costs, bool is_clustered, Plans *plans, const Budget *budget)
{
    const Instance *instance = costs->instance;
    Evolution evolution = {.costs = costs,
                           .is_clustered = is_clustered,
                           .given = plans,
                           .pace = pace_start(budget),
                           .rng = rng_seeded(budget->seed)};
    evolution.population = population_new(instance, &evolution.rng);
    const size_t window = MIN(pace_window(&evolution.pace), MOST_JOBS);
    evolution.room = MIN(window + 2, MOST_MEMBERS);
    // Parts of few groups recombine well, so there many short anneals beat a few long ones.
    const double sweep = (double)(instance->rows * costs->stride);
    const double total = pace_total(&evolution.pace);
    evolution.anneal_work =
        MIN(total / (double)window, (instance->k <= FEW_GROUPS ? 0.5 : 6) * sqrt(total * sweep));
    for (size_t slot = 0; slot < window; slot++)
        evolution.jobs[slot] =
            (Job){.parents = {NEW(Label, instance->rows), NEW(Label, instance->rows)},
                  .child = member_new(&evolution.population)};
    pipeline_run(&(Pipeline){&evolution, window, prepare_job, run_job, finish_job},
                 budget->threads);
    if (evolution.population.count > 0)
        hand_over(&evolution.population, plans);
    for (size_t slot = 0; slot < window; slot++) {
        free(evolution.jobs[slot].parents[0]);
        free(evolution.jobs[slot].parents[1]);
        member_free(&evolution.jobs[slot].child);
        if (evolution.educators[slot])
            educator_free(evolution.educators[slot]);
        free(evolution.educators[slot]);
    }
    population_free(&evolution.population);
    return evolution.pace.work;
}
