#include "search.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "indexed_plan.h"
#include "iterated_annealing.h"
#include "models/rules/parameters.h"

enum { LEAST_WINDOW = 4, MOST_WINDOW = 16, GROUPS_PER_JOB = 60, DRAWN_GROUPS = 4 };

typedef struct {
    Cutting cutting;
    RegionRun run;
    Rng rng;
    size_t seed;
    double planned; // work
} Job;

typedef struct {
    IndexedPlan indexed;
    SearchHistory *history;
    Rng *rng;
    const Budget *budget;
    double end; // of the work
    Score enough;
    double *growths; // of the regions around each group, for as long as it breaks a rule
    Job jobs[MOST_WINDOW];
} Search;

static bool is_broken(const GroupScore *score)
{
    return score->bans + score->overrun > 0;
}

// One that breaks a rule if there is any, and one that no other region has if that can be.
static size_t draw_seed(const Search *search)
{
    const IndexedPlan *indexed = &search->indexed;
    Ranked best = {INFINITY, 0};
    for (size_t g = 0; g < indexed->problem->k; g++) {
        const bool is_widest = indexed->problem->model->is_widest && indexed->scores[g].cost > 0;
        const double luck = is_widest ? 1 - indexed->scores[g].cost / indexed->plan->score.cost +
                                            rng_unit(search->rng) / 8
                                      : rng_unit(search->rng);
        const double key = luck +
                           (is_broken(&indexed->scores[g]) ? 0
                            : indexed->counts[g] > 0       ? 2
                                                           : 8) +
                           (indexed->users[g] > 0 ? 3 : 0);
        best = key < best.key ? (Ranked){key, g} : best;
    }
    return best.index;
}

static size_t draw_count(const Search *search, size_t seed)
{
    const RuledProblem *problem = search->indexed.problem;
    size_t open = 0;
    for (size_t g = 0; g < problem->k; g++)
        open += search->indexed.counts[g] > 0;
    const double size = (double)problem->block_count / (double)MAX(open, 1);
    const double most = CLAMP(REGION_BLOCKS / size, LEAST_REGION_GROUPS, MOST_REGION_GROUPS);
    const double grown =
        fmin(most * search->growths[seed], fmax(sqrt(MOST_REGION_CELLS / size), most));
    if (grown >= WHOLE_SHARE * (double)problem->k) {
        const bool takes_part =
            search->growths[seed] == 1 && (double)problem->block_count >= LEAST_PARTED_BLOCKS &&
            (double)open >= LEAST_PARTED_GROUPS && rng_chance(search->rng, PARTS_SHARE);
        return takes_part ? 3 + rng_below(search->rng, open / 2 - 1) : problem->k;
    }
    return (size_t)(grown * (1 + rng_unit(search->rng)) / 2);
}

static bool prepare_job(void *context, size_t slot)
{
    Search *search = context;
    IndexedPlan *indexed = &search->indexed;
    const RuledProblem *problem = indexed->problem;
    SearchHistory *history = search->history;
    if (history->spent >= search->end || !is_better_score(search->enough, indexed->plan->score) ||
        budget_is_spent(search->budget))
        return false;
    Job *job = &search->jobs[slot];
    job->seed = draw_seed(search);
    // A second seed lets a group move to where it is needed more.
    const size_t second =
        rng_chance(search->rng, TWO_SEEDS_SHARE) ? rng_below(search->rng, problem->k) : NONE;
    job->cutting =
        cut_around(indexed, job->seed, second, draw_count(search, job->seed), search->rng);
    job->rng = rng_fork(search->rng);
    // The larger a region, the more of a short run goes to undoing its own heat.
    const double size = (double)job->cutting.region.block_count / EVEN_MODES_BLOCKS,
                 longs = (history->successes[1] + 1) * size * size;
    const double long_share = longs / (history->successes[0] + 1 + longs);
    const double work =
        (double)job->cutting.region.block_count *
        (FIRST_JOB_WORK + (job->cutting.region.is_whole ? WHOLE_JOB_GROWTH : PART_JOB_GROWTH) *
                              history->spent / (double)problem->block_count);
    job->run = (RegionRun){
        fmin(work, fmax(search->end - history->spent, work / 2)),
        rng_chance(search->rng, CLAMP(long_share, LEAST_MODE_SHARE, 1 - LEAST_MODE_SHARE))};
    job->planned = job->run.work;
    history->spent += job->planned;
    return true;
}

static void run_job(void *context, size_t slot, size_t worker)
{
    (void)worker;
    Search *search = context;
    Job *job = &search->jobs[slot];
    if (search_region(search->indexed.problem, &job->cutting.region, &job->run, &job->rng,
                      search->budget))
        score_cutting(search->indexed.problem, &job->cutting);
}

static void finish_job(void *context, size_t slot)
{
    Search *search = context;
    IndexedPlan *indexed = &search->indexed;
    Job *job = &search->jobs[slot];
    const bool is_taken = job->cutting.scores && paste_cutting(indexed, &job->cutting);
    double *successes = &search->history->successes[job->run.is_long];
    *successes = SUCCESS_MEMORY * *successes + is_taken;
    search->growths[job->seed] =
        is_broken(&indexed->scores[job->seed]) ? search->growths[job->seed] * REGION_GROWTH : 1;
    search->history->spent +=
        job->run.work - job->planned + 5 * (double)indexed->problem->block_count;
    drop_cutting(indexed, &job->cutting);
    if (is_valid_plan(indexed->plan))
        show_progress_of(search->budget,
                         indexed->problem->model->is_maximized ? -indexed->plan->score.cost
                                                               : indexed->plan->score.cost,
                         NAN);
}

void search_with_rules(const RuledProblem *problem, double work, Score enough,
                       SearchHistory *history, Rng *rng, const Budget *budget, RuledPlan *plan)
{
    Search search = {.indexed = index_plan(problem, plan),
                     .history = history,
                     .rng = rng,
                     .budget = budget,
                     .end = history->spent + work,
                     .enough = enough,
                     .growths = NEW(double, problem->k)};
    for (size_t g = 0; g < problem->k; g++)
        search.growths[g] = 1;
    pipeline_run(&(Pipeline){&search, CLAMP(problem->k / GROUPS_PER_JOB, LEAST_WINDOW, MOST_WINDOW),
                             prepare_job, run_job, finish_job},
                 budget->threads);
    indexed_plan_free(&search.indexed);
    free(search.growths);
    // Regions cannot trade names.
    if (problem->counts_moves)
        name_and_score(problem, plan, NULL);
}
