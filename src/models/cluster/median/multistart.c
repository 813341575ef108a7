#include "multistart.h"

#include "base/pipeline.h"
#include "models/cluster/search/iterated_local_search.h"
#include "models/cluster/search/partition_crossover.h"
#include "models/cluster/search/popmusic.h"
#include "models/cluster/value.h"
#include "moves.h"

enum { MOST_STARTS = 16 };

// For a table of all rows in all groups.
static const double MOST_COSTS = 2e7;
// The plan of the duals is rough, and gets so much search before it is judged.
static const double POLISHING_SHARE = 0.5, SHARE_AMONG_MANY = 0.2;

bool can_dive(const Instance *instance)
{
    return (double)instance->rows * (double)instance->k <= MOST_COSTS;
}

typedef struct {
    Rng rng;
    double work, polishing, began;
    Plan best; // a copy, which the start may improve
} Start;

static void make_start(const Proof *proof, Start *start, const Budget *budget)
{
    const Instance *instance = proof->network.instance;
    Plan rough = suggest_plan(proof, start->work, &start->rng, budget, &start->best);
    if (!rough.group_of)
        return;
    Plan plan = iterated_local_search(instance, &rough,
                                      &(IlsRun){.moves = &MEDIAN_MOVES, .penalty = FIRST_PENALTY},
                                      &start->rng, budget);
    if (plan.group_of)
        value_plan(instance, &plan, NULL);
    if (fits(instance, &rough))
        keep_better(&plan, &rough);
    if (plan.group_of)
        run_popmusic(instance, &MEDIAN_MOVES, start->polishing, proven_objective(&proof->bound),
                     &start->rng, budget, &plan);
    recombine(instance, &start->best, &plan);
    plan_free(&rough);
}

static Start new_start(const Proof *proof, double work, double share, Rng *rng)
{
    return (Start){rng_fork(rng), work, share * work, clock_seconds(),
                   copy_plan(proof->network.instance, proof->best)};
}

void restart_from_duals(Proof *proof, double work, Rng *rng, const Budget *budget)
{
    Start start = new_start(proof, work, POLISHING_SHARE, rng);
    make_start(proof, &start, budget);
    keep_better(proof->best, &start.best);
}

typedef struct {
    Proof *proof;
    double work, seconds; // of a start
    Rng *rng;
    const Budget *budget;
    Start *starts;
} Series;

static bool prepare_start(void *context, size_t slot)
{
    Series *series = context;
    if (budget_is_spent(series->budget) ||
        clock_seconds() + series->seconds > series->budget->deadline || is_finished(series->proof))
        return false;
    series->starts[slot] = new_start(series->proof, series->work, SHARE_AMONG_MANY, series->rng);
    return true;
}

static void run_start(void *context, size_t slot, size_t worker)
{
    (void)worker;
    const Series *series = context;
    Budget alone = *series->budget;
    alone.threads = 1;
    alone.progress = NULL;
    make_start(series->proof, &series->starts[slot], &alone);
}

static void finish_start(void *context, size_t slot)
{
    Series *series = context;
    Proof *proof = series->proof;
    series->seconds = clock_seconds() - series->starts[slot].began;
    recombine(proof->network.instance, proof->best, &series->starts[slot].best);
    show_progress_of(series->budget, proof->best->objective, proof->bound.value);
}

void restart_until(Proof *proof, double work, Rng *rng, const Budget *budget)
{
    const size_t window = MIN(budget->threads, MOST_STARTS);
    Series series = {proof, work, 0, rng, budget, NEW(Start, window)};
    pipeline_run(&(Pipeline){&series, window, prepare_start, run_start, finish_start}, window);
    free(series.starts);
}
