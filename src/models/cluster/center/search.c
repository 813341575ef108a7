#include "search.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "base/sort.h"
#include "parameters.h"
#include "sample.h"

#include <math.h>

static size_t include(Subset *sample, size_t *places, size_t item)
{
    if (places[item] == NONE) {
        places[item] = sample->count;
        sample->items[sample->count++] = item;
    }
    return places[item];
}

// The plan's centres, as places in the sample, which gains them.
static Subset sampled_centers(RadiusSearch *search, const Plan *plan)
{
    const Subset centers = complete_farthest_first(search->instance, plan);
    for (size_t c = 0; c < centers.count; c++)
        centers.items[c] = include(&search->centers, search->center_places, centers.items[c]);
    return centers;
}

RadiusSearch new_radius_search(const Instance *instance, Subset rows, const Plan *plan, Rng *rng,
                               const Budget *budget)
{
    const size_t centers = center_count(instance);
    RadiusSearch search = {.instance = instance,
                           .rows.items = rows.items,
                           .centers.items = NEW(size_t, centers),
                           .row_places = new_nones(instance->rows),
                           .center_places = new_nones(centers),
                           .walker_count =
                               budget_is_timed(budget) ? budget->threads : USUAL_WALKERS};
    for (size_t r = 0; r < rows.count; r++)
        include(&search.rows, search.row_places, rows.items[r]);
    const size_t wanted =
        instance->sites.count ? MIN(centers, 2 * MAX(rows.count, LEAST_SAMPLE)) : rows.count;
    for (size_t c = 0; c < wanted; c++)
        include(&search.centers, search.center_places,
                instance->sites.count ? c * centers / wanted : rows.items[c]);
    const Subset start = sampled_centers(&search, plan);
    search.walkers = NEW(RadiusWalker, search.walker_count);
    for (size_t w = 0; w < search.walker_count; w++)
        search.walkers[w] = (RadiusWalker){new_walker(start, instance->rows, rng_fork(rng)),
                                           INFINITY,
                                           {CLONE(start.items, start.count), start.count},
                                           FIRST_LEAP};
    free(start.items);
    return search;
}

void radius_search_free(const RadiusSearch *search)
{
    for (size_t w = 0; w < search->walker_count; w++) {
        walker_free(&search->walkers[w].walker);
        free(search->walkers[w].best.items);
    }
    FREE_ALL(search->rows.items, search->centers.items, search->row_places, search->center_places,
             search->walkers);
}

// Infinite if they leave a row uncovered.
static double radius_of(const Coverage *coverage, Subset centers)
{
    const Lists *rows_of = &coverage->rows_of;
    double *least = NEW(double, coverage->centers_of.count), radius = 0;
    for (size_t row = 0; row < coverage->centers_of.count; row++)
        least[row] = INFINITY;
    for (const size_t *c = centers.items; c < centers.items + centers.count; c++)
        for (size_t p = rows_of->firsts[*c]; p < rows_of->firsts[*c + 1]; p++)
            least[rows_of->items[p]] = MIN(least[rows_of->items[p]], coverage->distances[p]);
    for (size_t row = 0; row < coverage->centers_of.count; row++)
        radius = MAX(radius, least[row]);
    free(least);
    return radius;
}

typedef struct {
    const RadiusSearch *search;
    Coverage coverage; // below the radius
    double radius, enough, work;
    const Budget *budget;
} Turn;

static void tighten(void *context, size_t number, size_t end)
{
    (void)end;
    const Turn *turn = context;
    RadiusWalker own =
        turn->search->walkers[number]; // a copy, because neighbours share a cache line
    own.radius = turn->radius;
    for (double left = turn->work;
         left > 0 && own.radius > turn->enough && !budget_is_spent(turn->budget);) {
        const double aim = fmax(own.radius * (1 - own.leap), nextafter(turn->enough, INFINITY));
        const Coverage narrow = narrow_coverage(&turn->coverage, aim, NULL, NULL);
        const double pairs = (double)pair_count(&turn->coverage);
        double work = own.leap > 0 ? fmax(LEAP_WORK * turn->work, 30 * pairs) : left;
        left -= work + 5 * pairs;
        const double radius = walk_to_cover(&own.walker, &narrow, &work, turn->budget)
                                  ? radius_of(&narrow, own.walker.centers)
                                  : INFINITY;
        left += work;
        coverage_free(&narrow);
        if (radius < own.radius) {
            own.radius = radius;
            COPY(own.best.items, own.walker.centers.items, own.best.count);
        } else if (own.leap > 0) {
            own.leap = own.leap > LEAST_LEAP ? own.leap * LEAP_SHRINKAGE : 0;
        } else {
            break;
        }
    }
    turn->search->walkers[number] = own;
}

// The sample gains each group's rows that lie farthest beyond the radius.
static void sample_far_rows(RadiusSearch *search, const Plan *plan, const double *distances,
                            double radius)
{
    const Instance *instance = search->instance;
    Ranked *far = NEW(Ranked, instance->rows);
    size_t *taken = NEW(size_t, instance->k), count = 0;
    for (size_t row = 0; row < instance->rows; row++)
        if (distances[row] > radius)
            far[count++] = (Ranked){-distances[row], row};
    sort_ranked(far, count);
    for (const Ranked *row = far; row < far + count; row++)
        if (taken[plan->group_of[row->index]]++ < FARTHEST_PER_GROUP)
            include(&search->rows, search->row_places, row->index);
    FREE_ALL(far, taken);
}

static void take_result(RadiusSearch *search, const RadiusWalker *own, const Budget *budget,
                        Plan *best)
{
    const Instance *instance = search->instance;
    const Subset centers = {NEW(size_t, own->best.count), own->best.count};
    double *distances = NEW(double, instance->rows);
    for (size_t c = 0; c < centers.count; c++)
        centers.items[c] = search->centers.items[own->best.items[c]];
    Plan plan = center_plan(instance, centers, distances);
    if (search->rows.count < instance->rows) {
        sample_far_rows(search, &plan, distances, own->radius);
        polish_centers(instance, budget, &plan);
        free(sampled_centers(search, &plan).items);
    }
    keep_better(best, &plan);
    FREE_ALL(centers.items, distances);
}

void search_radius(RadiusSearch *search, double work, double enough, const Budget *budget,
                   Plan *best)
{
    const double radius = best->objective < search->instance->far ? best->objective : INFINITY;
    Turn turn = {
        search, find_coverage(search->instance, search->rows, search->centers, radius, budget),
        radius, enough,
        work,   budget};
    if (!turn.coverage.distances)
        return;
    parallel_for(search->walker_count, 1, budget->threads, tighten, &turn);
    coverage_free(&turn.coverage);
    for (const RadiusWalker *own = search->walkers; own < search->walkers + search->walker_count;
         own++)
        if (own->radius < radius)
            take_result(search, own, budget, best);
}
