#include "popmusic.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "base/rng.h"
#include "models/partition/measure.h"
#include "models/partition/sizes.h"
#include "multilevel.h"
#include "pace.h"

#include <math.h>

enum { MOST_JOBS = 64, FEWEST_GROUPS = 5, SMALL_REGION = 30, MOST_GROUPS = 160, PIVOT_TRIES = 8 };
enum { ROWS_PER_REGION = 1700, VISITS_PER_GROUP = 16 };

typedef struct {
    size_t *rows, count;
    size_t center; // a member in the middle
    size_t visits;
    double cost;
    bool is_busy;
} Group;

typedef struct {
    size_t groups[MOST_GROUPS], k;
    size_t *rows, count;
    Label *labels; // numbered within the region; k for a row left out
    size_t centers[MOST_GROUPS];
    Budget budget;
    Report report;
    double work;
} Region;

typedef struct {
    const Instance *instance;
    const Survey *survey;
    Plan *plan;
    Group *groups;
    size_t region_k;
    double work_per_visit;
    Pace pace;
    Rng rng;
    Region regions[MOST_JOBS];
} Popmusic;

// Of a few members, the one with the least distances to all.
static size_t find_center(const Distances *distances, const size_t *rows, size_t count)
{
    enum { CANDIDATES = 24 };
    Distances within = distances_subset(distances, rows, count);
    double *values = NEW(double, count), least = INFINITY;
    size_t center = rows[0];
    for (size_t member = 0; member < count; member += 1 + count / CANDIDATES) {
        double sum = 0;
        mean_distances_from(&within, member, &within, values);
        for (size_t other = 0; other < count; other++)
            sum += other == member ? 0 : values[other];
        center = sum < least ? rows[member] : center;
        least = MIN(least, sum);
    }
    free(values);
    distances_free(&within);
    return center;
}

// Puts the wanted number of rows that are nearest to the pivot first, in order.
// Where rows form no clusters, any are as good as the nearest.
static void rank_around(Popmusic *popmusic, size_t pivot, const size_t *rows, Ranked *order,
                        size_t count, size_t wanted)
{
    Distances others = distances_subset(popmusic->instance->distances, rows, count);
    double *values = NEW(double, count);
    mean_distances_from(popmusic->instance->distances, pivot, &others, values);
    for (size_t i = 0; i < count; i++)
        order[i] =
            (Ranked){popmusic->survey->is_clustered ? values[i] : rng_unit(&popmusic->rng), i};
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
static bool choose_groups(Popmusic *popmusic, size_t pivot, Region *region)
{
    const size_t k = popmusic->instance->k;
    size_t *centers = NEW(size_t, k);
    Ranked *order = NEW(Ranked, k);
    for (size_t g = 0; g < k; g++)
        centers[g] = popmusic->groups[g].center;
    // Large regions find long chains of changes, and small ones mend a local fault sooner.
    const size_t aim = rng_chance(&popmusic->rng, 0.75) ? MIN(popmusic->region_k, SMALL_REGION)
                                                        : popmusic->region_k;
    const size_t wanted = MIN(k, popmusic->survey->is_clustered ? aim : 4 * aim);
    rank_around(popmusic, pivot, centers, order, k, wanted);
    region->k = 0;
    for (size_t n = 0; n < wanted && region->k < aim; n++)
        if (!popmusic->groups[order[n].index].is_busy)
            region->groups[region->k++] = order[n].index;
    free(centers);
    free(order);
    return 5 * region->k >= 4 * aim;
}

// A region may also take in as many rows that were left out as it has.
static void gather_rows(Popmusic *popmusic, size_t pivot, Region *region)
{
    size_t members = 0;
    for (size_t g = 0; g < region->k; g++)
        members += popmusic->groups[region->groups[g]].count;
    region->rows = NEW(size_t, 2 * members);
    region->labels = NEW(Label, 2 * members);
    region->count = 0;
    for (size_t g = 0; g < region->k; g++) {
        Group *group = &popmusic->groups[region->groups[g]];
        group->is_busy = true;
        group->visits++;
        for (size_t m = 0; m < group->count; m++)
            add_row(region, group->rows[m], g);
    }
    Group *outside = &popmusic->groups[popmusic->instance->k];
    Ranked *order = NEW(Ranked, outside->count);
    size_t *rows = CLONE(outside->rows, outside->count);
    const size_t count = outside->count, taken = MIN(members, count);
    rank_around(popmusic, pivot, rows, order, count, taken);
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
static size_t choose_pivot(Popmusic *popmusic)
{
    const Group *chosen = &popmusic->groups[rng_below(&popmusic->rng, popmusic->instance->k)];
    for (size_t draw = 0; draw < 2; draw++) {
        const Group *group = &popmusic->groups[rng_below(&popmusic->rng, popmusic->instance->k)];
        chosen = group->visits < chosen->visits ? group : chosen;
    }
    return chosen->rows[rng_below(&popmusic->rng, chosen->count)];
}

static bool prepare_region(void *context, size_t slot)
{
    Popmusic *popmusic = context;
    Region *region = &popmusic->regions[slot];
    if (pace_progress(&popmusic->pace) >= 1 ||
        (popmusic->plan->objective == 0 && aims_at_zero(popmusic->instance)))
        return false;
    for (size_t attempt = 0; attempt < PIVOT_TRIES; attempt++) {
        const size_t pivot = choose_pivot(popmusic);
        if (!choose_groups(popmusic, pivot, region))
            continue;
        gather_rows(popmusic, pivot, region);
        region->budget = (Budget){.deadline = popmusic->pace.budget->deadline,
                                  .effort = popmusic->work_per_visit * (double)region->k,
                                  .seed = rng_next(&popmusic->rng),
                                  .threads = 1,
                                  .is_nested = true};
        return true;
    }
    return false;
}

static void search_region(void *context, size_t slot, size_t worker)
{
    (void)worker;
    Popmusic *popmusic = context;
    Region *region = &popmusic->regions[slot];
    const Instance *all = popmusic->instance;
    const bool leaves_out = all->slots > all->k;
    Size sizes[MOST_GROUPS + 1];
    for (size_t g = 0; g < region->k; g++)
        sizes[g] = all->sizes[region->groups[g]];
    tighten_sizes(sizes, region->k, region->count, leaves_out);
    Distances within = distances_subset(all->distances, region->rows, region->count);
    const Instance instance = {&within,   region->count,
                               region->k, region->k + leaves_out,
                               sizes,     .maximize = all->maximize};
    Survey survey = survey_instance(&instance);
    survey.is_clustered = popmusic->survey->is_clustered;
    Plan plan = {region->labels, objective_of(&instance, region->labels, 1)};
    if (budget_is_timed(&region->budget))
        region->budget.deadline = fmin(region->budget.deadline,
                                       clock_seconds() + region->budget.effort / WORK_PER_SECOND);
    region->work = 1e5 + search_multilevel(&instance, &survey, &plan, &region->budget);
    region->report = assess_plan(&within, region->labels, region->k, 1);
    Buckets members = members_of(region->labels, region->count, region->k);
    for (size_t g = 0; g < region->k; g++)
        region->centers[g] =
            region
                ->rows[find_center(&within, bucket_members(&members, g), bucket_size(&members, g))];
    buckets_free(&members);
    distances_free(&within);
}

static void finish_region(void *context, size_t slot)
{
    Popmusic *popmusic = context;
    Region *region = &popmusic->regions[slot];
    const size_t k = popmusic->instance->k;
    Buckets members = members_of(region->labels, region->count, region->k + 1);
    for (size_t g = 0; g <= region->k; g++) {
        const size_t label = g < region->k ? region->groups[g] : k;
        Group *group = &popmusic->groups[label];
        if (label < k)
            *group = (Group){reallocate(group->rows, bucket_size(&members, g), sizeof *group->rows),
                             0,
                             region->centers[g],
                             group->visits,
                             region->report.group_costs[g],
                             false};
        for (size_t m = 0; m < bucket_size(&members, g); m++) {
            const size_t row = region->rows[bucket_members(&members, g)[m]];
            group->rows[group->count++] = row;
            popmusic->plan->labels[row] = (Label)label;
        }
    }
    popmusic->pace.work += region->work;
    // Summed anew, since a running total would keep the rounding of any huge cost that it once had.
    popmusic->plan->objective = 0;
    for (size_t g = 0; g < k; g++)
        popmusic->plan->objective += popmusic->groups[g].cost;
    report_free(&region->report);
    show_progress_of(popmusic->pace.budget, popmusic->plan->objective, NAN);
    buckets_free(&members);
    free(region->rows);
    free(region->labels);
}

static Group *list_groups(const Instance *instance, const Label *labels, size_t threads)
{
    const size_t k = instance->k;
    Group *groups = NEW(Group, k + 1);
    Buckets members = members_of(labels, instance->rows, k + 1);
    Report report = assess_plan(instance->distances, labels, k, threads);
    for (size_t g = 0; g <= k; g++) {
        Group *group = &groups[g];
        group->count = bucket_size(&members, g);
        group->rows = NEW(size_t, g < k ? group->count : instance->rows);
        COPY(group->rows, bucket_members(&members, g), group->count);
        if (g < k) {
            group->center = find_center(instance->distances, group->rows, group->count);
            group->cost = report.group_costs[g];
        }
    }
    report_free(&report);
    buckets_free(&members);
    return groups;
}

// POPMUSIC (Taillard and Voss, 2002), with regions that share no group searched side by side.
void partition_popmusic(const Instance *instance, const Survey *survey, Plan *plan,
                        const Budget *budget)
{
    const size_t k = instance->k, fitting = ROWS_PER_REGION * k / instance->rows;
    Popmusic popmusic = {.instance = instance,
                         .survey = survey,
                         .plan = plan,
                         .groups = list_groups(instance, plan->labels, budget->threads),
                         .region_k = MIN(k, CLAMP(fitting, FEWEST_GROUPS, MOST_GROUPS)),
                         .pace = pace_start(budget),
                         .rng = rng_seeded(budget->seed)};
    popmusic.work_per_visit = pace_total(&popmusic.pace) / (double)k / VISITS_PER_GROUP;
    const size_t window = MIN(pace_window(&popmusic.pace), MOST_JOBS);
    pipeline_run(&(Pipeline){&popmusic, window, prepare_region, search_region, finish_region},
                 budget->threads);

    for (size_t g = 0; g <= k; g++)
        free(popmusic.groups[g].rows);
    free(popmusic.groups);
}
