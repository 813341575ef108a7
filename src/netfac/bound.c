#include "bound.h"

#include "cluster/value.h"
#include "market.h"
#include "memory.h"
#include "pipeline.h"

enum { ROUNDS = 9, FEWEST_STEPS = 15, MOST_STEPS = 150, ROWS_PER_JOB = 1024 };

// The first blur is a share of what a facility earns. A stall goes when it falls so many blurs
// short.
static const double FIRST_BLUR = 0.05, BLUR_DECAY = 0.55, HOPELESS = 8;
static const double PACE = 0.35, MOMENTUM = 0.85;
// In one round a price may grow by this share, and a little more.
static const double HEADROOM = 0.15;
static const double FOOT_TOLERANCE = 1e-11, WORK_PER_ARC = 4;

typedef struct {
    const Problem *problem;
    const Budget *budget;
    double *costs;
} Feet;

static void find_feet(void *context, size_t begin, size_t end)
{
    const Feet *feet = context;
    const Crowd all = crowd_of(feet->problem);
    for (size_t row = begin; row < end && !budget_is_spent(feet->budget); row++)
        feet->costs[row] = locate(net_of(feet->problem),
                                  &(Crowd){all.xs + row, all.ys + row, all.weights + row, 1},
                                  NOWHERE, FOOT_TOLERANCE)
                               .cost *
                           (1 - FOOT_TOLERANCE);
}

// Facilities may open in part, but one must open whole.
static double least_fees(const Problem *problem)
{
    Ranked *rates = NEW(Ranked, problem->k);
    double demand = 0, fees = 0, cheapest = INFINITY;
    for (size_t row = 0; row < problem->rows; row++)
        demand += (double)problem->demands[row];
    for (size_t g = 0; g < problem->k; g++) {
        const double fee = problem->fee + group_fee(problem, g);
        rates[g] =
            (Ranked){problem->capacities[g] ? fee / (double)problem->capacities[g] : INFINITY, g};
        cheapest = fmin(cheapest, fee);
    }
    sort_ranked(rates, problem->k);
    for (size_t g = 0; g < problem->k && demand > 0; g++) {
        const double load = fmin(demand, (double)problem->capacities[rates[g].index]);
        fees += problem->group_fees ? rates[g].key * load : problem->fee;
        demand -= load;
    }
    free(rates);
    return fmax(fees, cheapest);
}

double plain_bound(const Problem *problem, const Budget *budget)
{
    Feet feet = {problem, budget, NEW(double, problem->rows)};
    parallel_for(problem->rows, ROWS_PER_JOB, budget->threads, find_feet, &feet);
    double bound = least_fees(problem);
    for (size_t row = 0; row < problem->rows; row++)
        bound += feet.costs[row];
    free(feet.costs);
    return bound;
}

typedef struct {
    Market market;
    Buckets groups; // of the plan
    double earning; // about what a facility earns
    double *shares; // each customer's part of its group's weight
    double *speeds, *horizons;
    Spot *spots;
    size_t spot_count, spot_capacity;
} Ascent;

static void add_spot(Ascent *ascent, Spot spot)
{
    RESERVE(ascent->spots, ascent->spot_capacity, ascent->spot_count + 1);
    ascent->spots[ascent->spot_count++] = spot;
}

// One more facility would save about half of what a group travels beyond the way to the net. At
// these prices each of the plan earns that, or its fee.
static void guess_prices(Ascent *ascent, const Plan *plan, double floor)
{
    const Problem *problem = ascent->market.problem;
    double fees = 0;
    for (size_t g = 0; g < problem->k; g++) {
        const size_t *members = bucket_members(&ascent->groups, g),
                     count = bucket_size(&ascent->groups, g);
        if (count == 0)
            continue;
        Problem group = group_problem(problem, members, count, NONE);
        const Center center = center_of(&group);
        double weight = 1e-300;
        for (size_t m = 0; m < count; m++)
            weight += group.weights[m];
        for (size_t m = 0; m < count; m++) {
            ascent->market.prices[members[m]] = cost_from(&group, m, center.point);
            ascent->shares[members[m]] = group.weights[m] / weight;
        }
        fees += problem->fee + group_fee(problem, g);
        add_spot(ascent, center.spot);
        problem_free(&group);
    }
    ascent->earning = fmax((plan->objective - floor) / 2, fees) / (double)ascent->spot_count;
    for (size_t row = 0; row < problem->rows; row++)
        ascent->market.prices[row] += ascent->earning * ascent->shares[row];
}

// Adds the survey's spots to the stalls that may still matter.
static void renew_stalls(Ascent *ascent, const Survey *survey, double blur, const Budget *budget)
{
    Market *market = &ascent->market;
    for (size_t s = 0; s < market->stall_count; s++)
        if (shortfall_of(market, s) < HOPELESS * blur)
            add_spot(ascent, market->stalls[s].spot);

    for (size_t s = 0; s < survey->count; s++)
        add_spot(ascent, survey->spots[s]);
    for (size_t row = 0; row < market->problem->rows; row++)
        ascent->horizons[row] =
            market->prices[row] +
            HEADROOM * (market->prices[row] + 3 * ascent->earning * ascent->shares[row]);
    set_stalls(market, ascent->spots, ascent->spot_count, ascent->horizons, &ascent->groups,
               budget);
    ascent->spot_count = 0;
}

// A customer that too few facilities serve should pay more. Earnings must move by less than the
// blur in a step, or all facilities would rush from place to place.
static void climb(Ascent *ascent, size_t steps, double blur, const Budget *budget)
{
    Market *market = &ascent->market;
    clear_market(market, blur, budget->threads);
    for (size_t step = 0; step < steps && !budget_is_spent(budget); step++) {
        for (size_t row = 0; row < market->problem->rows; row++) {
            const double push =
                PACE * blur * ascent->shares[row] * MAX(1 - market->covers[row], -3);
            ascent->speeds[row] = MOMENTUM * ascent->speeds[row] + push;
            market->prices[row] = CLAMP(market->prices[row] + MOMENTUM * ascent->speeds[row] + push,
                                        0, ascent->horizons[row]);
        }
        clear_market(market, blur, budget->threads);
    }
}

static double ascend(const Problem *problem, const Plan *plan, double floor, double work,
                     const Budget *budget, double *prices)
{
    const size_t rows = problem->rows;
    Ascent ascent = {.market = new_market(problem, plan->objective),
                     .groups = buckets_of(plan->group_of, rows, problem->k),
                     .shares = NEW(double, rows),
                     .speeds = NEW(double, rows),
                     .horizons = NEW(double, rows)};
    Market *market = &ascent.market;
    guess_prices(&ascent, plan, floor);
    COPY(prices, market->prices, rows);
    double bound = floor, blur = FIRST_BLUR * ascent.earning, work_left = 2 * work;
    Survey survey = survey_market(market, ascent.earning / 2, blur, budget);
    for (size_t round = 0; round < ROUNDS && work_left > 0 && !budget_is_spent(budget) &&
                           bound < plan->objective * (1 - OPTIMAL_GAP);
         round++) {
        renew_stalls(&ascent, &survey, blur, budget);
        const double step_work = WORK_PER_ARC * (double)(market->arc_count + rows +
                                                         market->stall_count * market->kinds.count);
        const double steps = CLAMP(work / ROUNDS / step_work, FEWEST_STEPS, MOST_STEPS);
        climb(&ascent, (size_t)steps, blur, budget);
        const double margin = round + 1 < ROUNDS ? blur : 0;
        free(survey.spots);
        survey = survey_market(market, margin, blur / 2, budget);
        const double own = bound_of(market, survey.ceiling - margin);
        if (own > bound)
            COPY(prices, market->prices, rows);
        bound = fmax(bound, own);
        work_left -= steps * step_work + survey.work / 2;
        blur *= BLUR_DECAY;
    }
    void *const arrays[] = {survey.spots, ascent.shares, ascent.speeds, ascent.horizons,
                            ascent.spots};
    for (size_t a = 0; a < LENGTH(arrays); a++)
        free(arrays[a]);
    buckets_free(&ascent.groups);
    market_free(market);
    return bound;
}

// With the rows in the order of their groups, a stall's are near each other in memory.
double priced_bound(const Problem *problem, const Plan *plan, double floor, double work,
                    const Budget *budget, double *prices)
{
    Buckets groups = buckets_of(plan->group_of, problem->rows, problem->k);
    const Part part = {.rows = groups.members,
                       .groups = new_sequence(problem->k),
                       .row_count = problem->rows,
                       .group_count = problem->k};
    Problem sorted = problem_part(problem, &part);
    Plan sorted_plan = copy_plan(problem, plan);
    double *sorted_prices = NEW(double, problem->rows);
    for (size_t row = 0; row < problem->rows; row++)
        sorted_plan.group_of[row] = plan->group_of[part.rows[row]];
    const double bound = ascend(&sorted, &sorted_plan, floor, work, budget, sorted_prices);
    for (size_t row = 0; row < problem->rows; row++)
        prices[part.rows[row]] = sorted_prices[row];
    free(sorted_prices);
    free(part.groups);
    plan_free(&sorted_plan);
    problem_free(&sorted);
    buckets_free(&groups);
    return bound;
}
