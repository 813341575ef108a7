#include "evolve.h"

#include "check.h"
#include "improve.h"
#include "memory.h"
#include "pace.h"
#include "pipeline.h"
#include "population.h"
#include "tune.h"

#include <math.h>
#include <stdio.h>

enum { MOST_JOBS = 128, FEW_GROUPS = 3 };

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
    const Label *given;
    Pace pace;
    Rng rng;
    Population population;
    size_t room;   // in the population
    double spread; // the mean difference between fresh plans
    double anneal_work;
    size_t started, finished;
    Job jobs[MOST_JOBS];
    Workshop *workshops[MOST_JOBS];
} Evolution;

static bool is_perfect(const Evolution *evolution)
{
    const Population *population = &evolution->population;
    return population->count > 0 && population->members[population->best].cost == 0 &&
           aims_at_zero(evolution->costs->problem);
}

static void choose_parents(Evolution *evolution, Job *job)
{
    const Population *population = &evolution->population;
    Rng *rng = &evolution->rng;
    const size_t count = population->count, first = rng_below(rng, count);
    const size_t chosen[] = {first, (first + 1 + rng_below(rng, count - 1)) % count};
    const bool mutates =
        count == 1 || rng_chance(rng, evolution->is_clustered ? TUNE(mut, 0.4) : TUNE(amut, 0.0));
    job->origin = mutates ? MUTATED : CROSSED;
    for (size_t p = 0; p < 2; p++)
        COPY(job->parents[p], population->members[chosen[p]].labels, population->problem->rows);
    if (count >= evolution->room)
        job->bar = population->members[population->worst].cost;
}

static bool prepare_job(void *context, size_t slot)
{
    Evolution *evolution = context;
    Job *job = &evolution->jobs[slot];
    // Jobs under way are counted as if they were average, and a large first one goes alone.
    Pace expected = evolution->pace;
    const double sites = (double)evolution->costs->sites;
    expected.work =
        (double)evolution->started *
        (evolution->finished ? expected.work / (double)evolution->finished : 4 * sites * sites);
    if (pace_progress(&expected) >= 1 || is_perfect(evolution))
        return false;
    job->rng = rng_fork(&evolution->rng);
    job->bar = INT64_MAX;
    job->origin = evolution->started ? FRESH : GIVEN;
    if (evolution->started >= evolution->room && evolution->population.count > 0)
        choose_parents(evolution, job);
    evolution->started++;
    return true;
}

static void make_draft(const Evolution *evolution, Job *job, Partition *partition, Draft *draft)
{
    const Problem *problem = partition->problem;
    const Label *first = job->parents[0], *second = job->parents[1];
    draft_afresh(problem, draft);
    if (job->origin == GIVEN)
        COPY(draft->labels, evolution->given, problem->rows);
    else if (job->origin == MUTATED && !evolution->is_clustered)
        COPY(draft->labels, first, problem->rows);
    else if (job->origin == MUTATED)
        mutate(partition, first, &job->rng, draft);
    else if (job->origin == CROSSED && problem->k <= FEW_GROUPS)
        cross_rows(partition, first, second, &job->rng, draft);
    else if (job->origin == CROSSED)
        cross_groups(partition, first, second, evolution->is_clustered, &job->rng, draft);
}

static void run_job(void *context, size_t slot, size_t worker)
{
    Evolution *evolution = context;
    Job *job = &evolution->jobs[slot];
    if (!evolution->workshops[worker]) {
        evolution->workshops[worker] = NEW_ALIGNED(Workshop, 1);
        *evolution->workshops[worker] =
            workshop_new(evolution->costs, evolution->pace.budget, evolution->is_clustered);
    }
    Workshop *workshop = evolution->workshops[worker];
    Partition *partition = &workshop->partition;
    Draft draft = {job->child.labels, NEW(size_t, partition->problem->slots)};
    const Label *parent = job->origin >= CROSSED ? job->parents[0] : NULL;
    make_draft(evolution, job, partition, &draft);
    job->has_child =
        evolution->is_clustered
            ? improve_clusters(workshop, &draft, parent, job->bar, &job->rng)
            : improve_by_annealing(workshop, &draft, parent ? TUNE(reheat, 0.1) : TUNE(heat, 0.3),
                                   evolution->anneal_work, &job->rng);
    job->has_child = job->has_child && plan_is_valid(partition->problem, partition->group);
    job->work = partition->work;
    if (job->has_child) {
        COPY(job->child.labels, partition->group, partition->problem->rows);
        job->child.cost = partition_cost(partition);
        member_describe(&evolution->population, &job->child);
    }
    free(draft.intended);
}

// The population grows to suit the number of plans that the budget will buy. Its members must
// differ less and less, so that it explores at first and converges at the end (Segura and others,
// 2016).
static void finish_job(void *context, size_t slot)
{
    Evolution *evolution = context;
    Population *population = &evolution->population;
    Job *job = &evolution->jobs[slot];
    evolution->pace.work += job->work;
    evolution->finished++;
    if (!job->has_child)
        return;
    double radius = 0;
    const double progress = pace_progress(&evolution->pace);
    if (job->origin == FRESH && population->count > 0) {
        const double plans =
            (double)evolution->finished * pace_total(&evolution->pace) / evolution->pace.work;
        const double gap = difference(population, &job->child, population->members);
        evolution->spread += (gap - evolution->spread) / (double)MAX(evolution->finished - 1, 1);
        if (evolution->started <= evolution->room)
            evolution->room = (size_t)CLAMP(sqrt(plans) * TUNE(pop, 0.4),
                                            (double)evolution->started, MOST_MEMBERS);
    } else {
        radius = TUNE(radius, 0.4) * evolution->spread * (1 - progress);
    }
    population_offer(population, &job->child, evolution->room, radius);
    const Budget *budget = evolution->pace.budget;
    if (budget->progress)
        budget->progress(
            (double)population->members[population->best].cost / evolution->costs->scale, NAN);
}

double evolve(const Costs *costs, bool is_clustered, Label *labels, const Budget *budget)
{
    const Problem *problem = costs->problem;
    Evolution evolution = {.costs = costs,
                           .is_clustered = is_clustered,
                           .given = labels,
                           .pace = pace_start(budget),
                           .rng = rng_seeded(budget->seed)};
    evolution.population = population_new(problem, &evolution.rng);
    const size_t window = MIN(pace_window(&evolution.pace), MOST_JOBS);
    evolution.room = window + 2;
    const double sweep = (double)(problem->rows * costs->stride);
    const double total = pace_total(&evolution.pace);
    evolution.anneal_work = MIN(total, TUNE(alen, 10) * sqrt(total * sweep));
    for (size_t slot = 0; slot < window; slot++)
        evolution.jobs[slot] =
            (Job){.parents = {NEW(Label, problem->rows), NEW(Label, problem->rows)},
                  .child = member_new(&evolution.population)};
    pipeline_run(&(Pipeline){&evolution, window, prepare_job, run_job, finish_job},
                 budget->threads);
    if (evolution.population.count > 0)
        COPY(labels, evolution.population.members[evolution.population.best].labels, problem->rows);
    if (TUNE(dbg, 0) && budget->progress && evolution.population.count)
        fprintf(stderr,
                "evolve sites %zu cl %d jobs %zu pop %zu spread %.2f work %.3g cpu %.3g best %.0f "
                "worst %.0f\n",
                costs->sites, is_clustered, evolution.finished, evolution.population.count,
                evolution.spread, evolution.pace.work,
                (clock_seconds() - evolution.pace.started_at) * 1e9 * (double)budget->threads,
                (double)evolution.population.members[evolution.population.best].cost / costs->scale,
                (double)evolution.population.members[evolution.population.worst].cost /
                    costs->scale);
    for (size_t slot = 0; slot < window; slot++) {
        free(evolution.jobs[slot].parents[0]);
        free(evolution.jobs[slot].parents[1]);
        member_free(&evolution.jobs[slot].child);
        if (evolution.workshops[slot])
            workshop_free(evolution.workshops[slot]);
        free(evolution.workshops[slot]);
    }
    population_free(&evolution.population);
    return evolution.pace.work;
}
