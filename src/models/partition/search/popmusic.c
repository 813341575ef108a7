#include "popmusic.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "methods/rng.h"
#include "models/partition/measure.h"
#include "models/partition/sizes.h"
#include "pace.h"

#include <math.h>

enum { MOST_JOBS = 64, FEWEST_GROUPS = 5, SMALL_REGION = 30, MOST_GROUPS = 160, PIVOT_TRIES = 8 };
enum { ROWS_PER_REGION = 1700, VISITS_PER_GROUP = 16 };

typedef struct {
    size_t *rows, count;
    size_t centre; // a member in the middle
    size_t visits;
    double cost;
    bool is_busy;
} Group;

typedef struct {
    size_t groups[MOST_GROUPS], k;
    size_t *rows, count;
    Label *labels; // numbered within the region; k for a row left out
    size_t centres[MOST_GROUPS];
    Budget budget;
    Report report;
    double work;
} Region;

typedef struct {
    const Problem *problem;
    const Survey *survey;
    Plan *plan;
    Group *groups;
    size_t region_k;
    double work_per_visit;
    Pace pace;
    Rng rng;
    Region regions[MOST_JOBS];
} Sweep;

// Of a few members, the one with the least distances to all.
static size_t find_centre(const Distances *distances, const size_t *rows, size_t count)
{
    enum { CANDIDATES = 24 };
    Distances within = distances_subset(distances, rows, count);
    double *values = NEW(double, count), least = INFINITY;
    size_t centre = rows[0];
    for (size_t member = 0; member < count; member += 1 + count / CANDIDATES) {
        double sum = 0;
        mean_distances_from(&within, member, &within, values);
        for (size_t other = 0; other < count; other++)
            sum += other == member ? 0 : values[other];
        centre = sum < least ? rows[member] : centre;
        least = MIN(least, sum);
    }
    free(values);
    distances_free(&within);
    return centre;
}

// Puts the wanted number of rows that are nearest to the pivot first, in order.
// Where rows form no clusters, any are as good as the nearest.
static void rank_around(Sweep *sweep, size_t pivot, const size_t *rows, Ranked *order, size_t count,
                        size_t wanted)
{
    Distances others = distances_subset(sweep->problem->distances, rows, count);
    double *values = NEW(double, count);
    mean_distances_from(sweep->problem->distances, pivot, &others, values);
    for (size_t i = 0; i < count; i++)
        order[i] = (Ranked){sweep->survey->is_clustered ? values[i] : rng_unit(&sweep->rng), i};
    select_least(order, count, wanted);
    sort_ranked(order, MIN(wanted, count));
    free(values);
    distances_free(&others);
}

static void add_row(Region *region, size_t row, size_t label)
{
    region->rows[region->count] = row;
    region->labels[region->count++] = (Label)label;
}

// False if the groups around the pivot are in another region.
static bool choose_groups(Sweep *sweep, size_t pivot, Region *region)
{
    const size_t k = sweep->problem->k;
    size_t *centres = NEW(size_t, k);
    Ranked *order = NEW(Ranked, k);
    for (size_t g = 0; g < k; g++)
        centres[g] = sweep->groups[g].centre;
    // Large regions find long chains of changes, and small ones mend a local fault sooner.
    const size_t aim =
        rng_chance(&sweep->rng, 0.75) ? MIN(sweep->region_k, SMALL_REGION) : sweep->region_k;
    const size_t wanted = MIN(k, sweep->survey->is_clustered ? aim : 4 * aim);
    rank_around(sweep, pivot, centres, order, k, wanted);
    region->k = 0;
    for (size_t n = 0; n < wanted && region->k < aim; n++)
        if (!sweep->groups[order[n].index].is_busy)
            region->groups[region->k++] = order[n].index;
    free(centres);
    free(order);
    return 5 * region->k >= 4 * aim;
}

// A region may also take in as many rows that were left out as it has.
static void gather_rows(Sweep *sweep, size_t pivot, Region *region)
{
    size_t members = 0;
    for (size_t g = 0; g < region->k; g++)
        members += sweep->groups[region->groups[g]].count;
    region->rows = NEW(size_t, 2 * members);
    region->labels = NEW(Label, 2 * members);
    region->count = 0;
    for (size_t g = 0; g < region->k; g++) {
        Group *group = &sweep->groups[region->groups[g]];
        group->is_busy = true;
        group->visits++;
        for (size_t m = 0; m < group->count; m++)
            add_row(region, group->rows[m], g);
    }
    Group *outside = &sweep->groups[sweep->problem->k];
    Ranked *order = NEW(Ranked, outside->count);
    size_t *rows = CLONE(outside->rows, outside->count);
    const size_t count = outside->count, taken = MIN(members, count);
    rank_around(sweep, pivot, rows, order, count, taken);
    outside->count = 0;
    for (size_t n = 0; n < count; n++)
        if (n < taken)
            add_row(region, rows[order[n].index], region->k);
        else
            outside->rows[outside->count++] = rows[order[n].index];
    free(order);
    free(rows);
}

// Of a few random groups, the least visited gives the pivot.
static size_t choose_pivot(Sweep *sweep)
{
    const Group *chosen = &sweep->groups[rng_below(&sweep->rng, sweep->problem->k)];
    for (size_t draw = 0; draw < 2; draw++) {
        const Group *group = &sweep->groups[rng_below(&sweep->rng, sweep->problem->k)];
        chosen = group->visits < chosen->visits ? group : chosen;
    }
    return chosen->rows[rng_below(&sweep->rng, chosen->count)];
}

static bool prepare_region(void *context, size_t slot)
{
    Sweep *sweep = context;
    Region *region = &sweep->regions[slot];
    if (pace_progress(&sweep->pace) >= 1 ||
        (sweep->plan->objective == 0 && aims_at_zero(sweep->problem)))
        return false;
    for (size_t attempt = 0; attempt < PIVOT_TRIES; attempt++) {
        const size_t pivot = choose_pivot(sweep);
        if (!choose_groups(sweep, pivot, region))
            continue;
        gather_rows(sweep, pivot, region);
        region->budget = (Budget){.deadline = sweep->pace.budget->deadline,
                                  .effort = sweep->work_per_visit * (double)region->k,
                                  .seed = rng_next(&sweep->rng),
                                  .threads = 1,
                                  .is_nested = true};
        return true;
    }
    return false;
}

static void search_region(void *context, size_t slot, size_t worker)
{
    (void)worker;
    Sweep *sweep = context;
    Region *region = &sweep->regions[slot];
    const Problem *all = sweep->problem;
    const bool leaves_out = all->slots > all->k;
    Size sizes[MOST_GROUPS + 1];
    for (size_t g = 0; g < region->k; g++)
        sizes[g] = all->sizes[region->groups[g]];
    tighten_sizes(sizes, region->k, region->count, leaves_out);
    Distances within = distances_subset(all->distances, region->rows, region->count);
    const Problem problem = {&within, region->count, region->k, region->k + leaves_out,
                             sizes,   all->maximize};
    Survey survey = survey_problem(&problem);
    survey.is_clustered = sweep->survey->is_clustered;
    Plan plan = {region->labels, objective_of(&problem, region->labels, 1)};
    if (budget_is_timed(&region->budget))
        region->budget.deadline = fmin(region->budget.deadline,
                                       clock_seconds() + region->budget.effort / WORK_PER_SECOND);
    region->work = 1e5 + search_whole(&problem, &survey, &plan, &region->budget);
    region->report = assess_plan(&within, region->labels, region->k, 1);
    Buckets members = members_of(region->labels, region->count, region->k);
    for (size_t g = 0; g < region->k; g++)
        region->centres[g] =
            region
                ->rows[find_centre(&within, bucket_members(&members, g), bucket_size(&members, g))];
    buckets_free(&members);
    distances_free(&within);
}

static void finish_region(void *context, size_t slot)
{
    Sweep *sweep = context;
    Region *region = &sweep->regions[slot];
    const size_t k = sweep->problem->k;
    Buckets members = members_of(region->labels, region->count, region->k + 1);
    for (size_t g = 0; g <= region->k; g++) {
        const size_t label = g < region->k ? region->groups[g] : k;
        Group *group = &sweep->groups[label];
        if (label < k)
            *group = (Group){reallocate(group->rows, bucket_size(&members, g), sizeof *group->rows),
                             0,
                             region->centres[g],
                             group->visits,
                             region->report.group_costs[g],
                             false};
        for (size_t m = 0; m < bucket_size(&members, g); m++) {
            const size_t row = region->rows[bucket_members(&members, g)[m]];
            group->rows[group->count++] = row;
            sweep->plan->labels[row] = (Label)label;
        }
    }
    sweep->pace.work += region->work;
    // Summed anew, since a running total would keep the rounding of any huge cost that it once had.
    sweep->plan->objective = 0;
    for (size_t g = 0; g < k; g++)
        sweep->plan->objective += sweep->groups[g].cost;
    report_free(&region->report);
    show_progress_of(sweep->pace.budget, sweep->plan->objective, NAN);
    buckets_free(&members);
    free(region->rows);
    free(region->labels);
}

static Group *list_groups(const Problem *problem, const Label *labels, size_t threads)
{
    const size_t k = problem->k;
    Group *groups = NEW(Group, k + 1);
    Buckets members = members_of(labels, problem->rows, k + 1);
    Report report = assess_plan(problem->distances, labels, k, threads);
    for (size_t g = 0; g <= k; g++) {
        Group *group = &groups[g];
        group->count = bucket_size(&members, g);
        group->rows = NEW(size_t, g < k ? group->count : problem->rows);
        COPY(group->rows, bucket_members(&members, g), group->count);
        if (g < k) {
            group->centre = find_centre(problem->distances, group->rows, group->count);
            group->cost = report.group_costs[g];
        }
    }
    report_free(&report);
    buckets_free(&members);
    return groups;
}

// POPMUSIC (Taillard and Voss, 2002), with regions that share no group searched side by side.
void search_by_regions(const Problem *problem, const Survey *survey, Plan *plan,
                       const Budget *budget)
{
    const size_t k = problem->k, fitting = ROWS_PER_REGION * k / problem->rows;
    Sweep sweep = {.problem = problem,
                   .survey = survey,
                   .plan = plan,
                   .groups = list_groups(problem, plan->labels, budget->threads),
                   .region_k = MIN(k, CLAMP(fitting, FEWEST_GROUPS, MOST_GROUPS)),
                   .pace = pace_start(budget),
                   .rng = rng_seeded(budget->seed)};
    sweep.work_per_visit = pace_total(&sweep.pace) / (double)k / VISITS_PER_GROUP;
    const size_t window = MIN(pace_window(&sweep.pace), MOST_JOBS);
    pipeline_run(&(Pipeline){&sweep, window, prepare_region, search_region, finish_region},
                 budget->threads);

    for (size_t g = 0; g <= k; g++)
        free(sweep.groups[g].rows);
    free(sweep.groups);
}
