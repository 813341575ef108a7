#include "dual_ascent.h"

#include "base/memory.h"
#include "models/cluster/value.h"

enum { FEWEST_STEPS = 15, MOST_STEPS = 150 };

// The first blur is a share of what a facility earns. A stall goes when it falls so many blurs
// short.
static const double FIRST_BLUR = 0.05, BLUR_DECAY = 0.55, HOPELESS = 8;
static const double PACE = 0.35, MOMENTUM = 0.85, WORK_PER_ARC = 4;
// In one round a price may grow by this share, and a little more.
static const double HEADROOM = 0.15;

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

// Returns by how much a spot may earn more than the levels.
static double survey(Ascent *ascent, double margin, double tolerance)
{
    const Survey found = survey_market(&ascent->market, margin, tolerance, ascent->budget);
    for (size_t s = 0; s < found.count; s++)
        add_spot(ascent, found.spots[s]);
    ascent->work += found.work / 2;
    free(found.spots);
    return found.ceiling - margin;
}

Ascent new_gradient_ascent(const Problem *problem, const Plan *plan, double floor,
                           const Budget *budget)
{
    const size_t rows = problem->rows;
    Ascent ascent = {.market = new_smoothed_dual(problem, plan->objective),
                     .budget = budget,
                     .groups = buckets_of(plan->group_of, rows, problem->k),
                     .shares = NEW(double, rows),
                     .speeds = NEW(double, rows),
                     .horizons = NEW(double, rows)};
    guess_prices(&ascent, plan, floor);
    ascent.blur = FIRST_BLUR * ascent.earning;
    survey(&ascent, ascent.earning / 2, ascent.blur);
    return ascent;
}

void gradient_ascent_free(Ascent *ascent)
{
    smoothed_dual_free(&ascent->market);
    buckets_free(&ascent->groups);
    FREE_ALL(ascent->shares, ascent->speeds, ascent->horizons, ascent->spots);
}

static void renew_stalls(Ascent *ascent)
{
    Market *market = &ascent->market;
    for (size_t s = 0; s < market->stall_count; s++)
        if (shortfall_of(market, s) < HOPELESS * ascent->blur)
            add_spot(ascent, market->stalls[s].spot);
    for (size_t row = 0; row < market->problem->rows; row++)
        ascent->horizons[row] =
            market->prices[row] +
            HEADROOM * (market->prices[row] + 3 * ascent->earning * ascent->shares[row]);
    set_stalls(market, ascent->spots, ascent->spot_count, ascent->horizons, &ascent->groups,
               ascent->budget);
    ascent->spot_count = 0;
}

// A customer that too few facilities serve should pay more. Earnings must move by less than the
// blur in a step, or all facilities would rush from place to place.
void climb(Ascent *ascent, double work)
{
    Market *market = &ascent->market;
    const Budget *budget = ascent->budget;
    const double blur = ascent->blur,
                 step_work = WORK_PER_ARC * (double)(market->arc_count + market->problem->rows +
                                                     market->stall_count * market->kinds.count);
    const size_t steps = (size_t)CLAMP(work / step_work, FEWEST_STEPS, MOST_STEPS);
    ascent->work += (double)steps * step_work;
    solve_smoothed_dual(market, blur, budget->threads);
    for (size_t step = 0; step < steps && !budget_is_spent(budget); step++) {
        for (size_t row = 0; row < market->problem->rows; row++) {
            const double push =
                PACE * blur * ascent->shares[row] * MAX(1 - market->covers[row], -3);
            ascent->speeds[row] = MOMENTUM * ascent->speeds[row] + push;
            market->prices[row] = CLAMP(market->prices[row] + MOMENTUM * ascent->speeds[row] + push,
                                        0, ascent->horizons[row]);
        }
        solve_smoothed_dual(market, blur, budget->threads);
    }
}

double raise_prices(Ascent *ascent, double work, bool is_last)
{
    renew_stalls(ascent);
    climb(ascent, work);
    const double excess = survey(ascent, is_last ? 0 : ascent->blur, ascent->blur / 2);
    ascent->blur *= BLUR_DECAY;
    return bound_of(&ascent->market, excess);
}
