#include "capacitated.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "base/sort.h"
#include "methods/transportation.h"
#include "models/cluster/covering/matching.h"
#include "models/cluster/parameters.h"
#include "models/cluster/search/construct.h"
#include "models/cluster/value.h"
#include "parameters.h"
#include "sample.h"

bool suits_matching(const Instance *instance)
{
    const size_t k = MIN(instance->k, center_count(instance));
    const int64_t demand = common_demand(instance);
    return demand > 0 && groups_are_alike(instance) && !instance->sites.limits_groups &&
           (size_t)(*instance->capacities / demand) * k >= instance->rows &&
           instance->rows <= MOST_MATCHED_ROWS &&
           instance->rows * center_count(instance) / k <= MOST_MATCHED_PAIRS;
}

typedef struct {
    const Instance *instance;
    Coverage coverage;
    size_t *rooms;
    double bound, work;
    const Budget *budget;
    Walker *walkers;
    Plan *plans;
} Turn;

static void tighten(void *context, size_t number, size_t end)
{
    (void)end;
    const Turn *turn = context;
    const Instance *instance = turn->instance;
    Walker walker = turn->walkers[number]; // a copy, because neighbours share a cache line
    Plan *plan = &turn->plans[number];
    double leap = FIRST_LEAP;
    for (double left = turn->work;
         left > 0 && plan->objective > turn->bound && !budget_is_spent(turn->budget);) {
        const double radius = plan->objective < instance->far ? plan->objective : INFINITY;
        const Coverage narrow = narrow_coverage(
            &turn->coverage, fmax(radius * (1 - leap), nextafter(turn->bound, INFINITY)), NULL,
            NULL);
        double work = leap > 0 ? LEAP_WORK * turn->work : left;
        left -= work + 5 * (double)pair_count(&turn->coverage) + 200 * (double)instance->rows;
        if (walk_to_matching(&walker, &narrow, turn->rooms, !instance->sites.count, plan->group_of,
                             &work, turn->budget)) {
            COPY(plan->centers, walker.centers.items, walker.centers.count);
            value_plan(instance, plan, NULL);
        } else {
            leap = leap > LEAST_LEAP ? leap * LEAP_SHRINKAGE : 0;
        }
        left += work;
        coverage_free(&narrow);
    }
    turn->walkers[number] = walker;
}

// Each row is offered its own group, and the nearest within the radius; a centre only its own.
static Offer *offers_within(const Instance *instance, const Plan *plan)
{
    Offer *offers = NEW(Offer, instance->rows * COMPACTING_OFFERS);
    double *distances = NEW(double, instance->rows);
    for (size_t turn = 0; turn < 2 * instance->k; turn++) {
        const size_t g = turn % instance->k;
        if (plan->centers[g] == NONE)
            continue;
        distances_to_center(instance, plan->centers[g], distances);
        for (size_t row = 0; row < instance->rows; row++) {
            Offer *own = offers + row * COMPACTING_OFFERS, *worst = own + 1;
            for (size_t o = 0;
                 turn < instance->k && plan->group_of[row] == g && o < COMPACTING_OFFERS; o++)
                own[o] = (Offer){(uint32_t)g, o ? INFINITY : distances[row]};
            if (turn < instance->k || plan->group_of[row] == g ||
                distances[row] > plan->objective ||
                (!instance->sites.count && plan->centers[plan->group_of[row]] == row))
                continue;
            for (Offer *offer = own + 2; offer < own + COMPACTING_OFFERS; offer++)
                worst = offer->cost > worst->cost ? offer : worst;
            *worst = distances[row] < worst->cost ? (Offer){(uint32_t)g, distances[row]} : *worst;
        }
    }
    free(distances);
    return offers;
}

// Of the plans with these centres and this radius, takes that with the least distances in all.
static void compact(const Instance *instance, size_t room, Plan *plan)
{
    Offer *offers = offers_within(instance, plan);
    size_t *least = NEW(size_t, instance->k), *most = NEW(size_t, instance->k);
    double *duals = NEW(double, instance->k);
    uint32_t *group_of = NEW(uint32_t, instance->rows);
    for (size_t g = 0; g < instance->k; g++)
        most[g] = room;
    solve_transportation(&(Transportation){instance->rows, instance->k, COMPACTING_OFFERS, offers,
                                           least, most, duals},
                         group_of);
    for (size_t row = 0; row < instance->rows; row++)
        plan->group_of[row] = group_of[row];
    value_plan(instance, plan, NULL);
    FREE_ALL(offers, least, most, duals, group_of);
}

static void take_turn(Turn *turn, size_t walkers, Plan *best)
{
    const Instance *instance = turn->instance;
    const Subset rows = {new_sequence(instance->rows), instance->rows},
                 centers = {new_sequence(center_count(instance)), center_count(instance)};
    turn->coverage =
        find_coverage(instance, rows, centers,
                      best->objective < instance->far ? best->objective : INFINITY, turn->budget);
    for (size_t w = 0; w < walkers; w++)
        turn->plans[w] = copy_plan(instance, best);
    if (turn->coverage.distances)
        parallel_for(walkers, 1, turn->budget->threads, tighten, turn);
    for (size_t w = 0; w < walkers; w++)
        keep_better(best, &turn->plans[w]);
    coverage_free(&turn->coverage);
    FREE_ALL(rows.items, centers.items);
    show_progress_of(turn->budget, best->objective, turn->bound);
}

void search_with_matching(const Instance *instance, double bound, Rng *rng, const Budget *budget,
                          Plan *best)
{
    Plan resumed = best->group_of ? plan_from_start(instance, best->group_of,
                                                    instance->sites.count ? best->centers : NULL,
                                                    budget, &(double){0})
                                  : (Plan){0};
    plan_free(best);
    construct_plan(instance, rng, budget, best);
    keep_better(best, &resumed);
    const size_t walkers = budget_is_timed(budget) ? budget->threads : USUAL_WALKERS,
                 room = (size_t)(*instance->capacities / *instance->demands);
    Turn turn = {.instance = instance,
                 .rooms = NEW(size_t, center_count(instance)),
                 .bound = bound,
                 .work = MATCHING_TURN * default_work(instance, budget),
                 .budget = budget,
                 .walkers = NEW(Walker, walkers),
                 .plans = NEW(Plan, walkers)};
    for (size_t c = 0; c < center_count(instance); c++)
        turn.rooms[c] = room;
    const Subset start = complete_farthest_first(instance, best);
    for (size_t w = 0; w < walkers; w++)
        turn.walkers[w] = new_walker(start, instance->rows, rng_fork(rng));
    for (size_t count = 0; (count < MATCHING_TURNS || budget_is_timed(budget)) &&
                           best->objective > bound && !budget_is_spent(budget);
         count++)
        take_turn(&turn, walkers, best);
    if (best->objective < instance->far)
        compact(instance, room, best);
    for (size_t w = 0; w < walkers; w++)
        walker_free(&turn.walkers[w]);
    FREE_ALL(turn.rooms, turn.walkers, turn.plans, start.items);
}
