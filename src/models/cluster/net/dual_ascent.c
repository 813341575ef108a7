#include "dual_ascent.h"

#include "base/memory.h"
#include "locate.h"
#include "models/cluster/value.h"

enum { FEWEST_STEPS = 15, MOST_STEPS = 150 };

// The first smoothing is a share of what a facility saves. A sample goes when it falls so many
// smoothings short.
static const double FIRST_SMOOTHING = 0.05, SMOOTHING_DECAY = 0.55, HOPELESS = 8;
static const double PACE = 0.35, MOMENTUM = 0.85, WORK_PER_ARC = 4;
// In one round a dual may grow by this share, and a little more.
static const double HEADROOM = 0.15;

static void add_spot(Ascent *ascent, Spot spot)
{
    RESERVE(ascent->spots, ascent->spot_capacity, ascent->spot_count + 1);
    ascent->spots[ascent->spot_count++] = spot;
}

// In a net that is one box, from its low corner to its high one.
static Center mean_spot(const Instance *group)
{
    const Segment diagonal = *group->net->segments;
    const Point size = minus(diagonal.to, diagonal.from);
    Point sum = {0, 0};
    for (size_t row = 0; row < group->rows; row++) {
        const Point way = minus(point_among(&group->places.points, row), diagonal.from);
        sum = (Point){sum.x + way.x, sum.y + way.y};
    }
    const double rows = (double)group->rows;
    const Spot spot = {0, size.x > 0 ? sum.x / rows / size.x : 0,
                       size.y > 0 ? sum.y / rows / size.y : 0};
    return (Center){spot, point_at(group->net, spot)};
}

// One more facility would save about half of what a group travels beyond the way to the net. At
// these duals each facility of the plan saves that, or its fee.
static void guess_duals(Ascent *ascent, const Plan *plan, double floor)
{
    const Instance *instance = ascent->smoothed.instance;
    double fees = 0;
    for (size_t g = 0; g < instance->k; g++) {
        const size_t *members = bucket_members(&ascent->groups, g),
                     count = bucket_size(&ascent->groups, g);
        if (count == 0)
            continue;
        Instance group = group_instance(instance, members, count, NONE);
        const Center center = instance->net->is_filled ? mean_spot(&group) : center_of(&group);
        double weight = 1e-300;
        for (size_t m = 0; m < count; m++)
            weight += group.weights[m];
        for (size_t m = 0; m < count; m++) {
            ascent->smoothed.duals[members[m]] = cost_from(&group, m, center.point);
            ascent->shares[members[m]] = group.weights[m] / weight;
        }
        fees += instance->fee + group_fee(instance, g);
        add_spot(ascent, center.spot);
        instance_free(&group);
    }
    ascent->saving = fmax((plan->objective - floor) / 2, fees) / (double)ascent->spot_count;
    for (size_t row = 0; row < instance->rows; row++)
        ascent->smoothed.duals[row] += ascent->saving * ascent->shares[row];
}

// Returns by how much a spot may save more than the levels.
static double price_and_sample(Ascent *ascent, double margin, double tolerance)
{
    const PricedSpots found = price_all_spots(&ascent->smoothed, margin, tolerance, ascent->budget);
    for (size_t s = 0; s < found.count; s++)
        add_spot(ascent, found.spots[s]);
    ascent->work += found.work / 2;
    free(found.spots);
    return found.ceiling - margin;
}

Ascent new_gradient_ascent(const Instance *instance, const Plan *plan, double floor,
                           const Budget *budget)
{
    const size_t rows = instance->rows;
    Ascent ascent = {.smoothed = new_smoothed_dual(instance, plan->objective),
                     .budget = budget,
                     .groups = buckets_of(plan->group_of, rows, instance->k),
                     .shares = NEW(double, rows),
                     .speeds = NEW(double, rows),
                     .horizons = NEW(double, rows)};
    guess_duals(&ascent, plan, floor);
    ascent.smoothing = FIRST_SMOOTHING * ascent.saving;
    price_and_sample(&ascent, ascent.saving / 2, ascent.smoothing);
    return ascent;
}

void gradient_ascent_free(Ascent *ascent)
{
    smoothed_dual_free(&ascent->smoothed);
    buckets_free(&ascent->groups);
    FREE_ALL(ascent->shares, ascent->speeds, ascent->horizons, ascent->spots);
}

static void renew_samples(Ascent *ascent)
{
    SmoothedDual *smoothed = &ascent->smoothed;
    for (size_t s = 0; s < smoothed->sample_count; s++)
        if (shortfall_of(smoothed, s) < HOPELESS * ascent->smoothing)
            add_spot(ascent, smoothed->samples[s].spot);
    for (size_t row = 0; row < smoothed->instance->rows; row++)
        ascent->horizons[row] =
            smoothed->duals[row] +
            HEADROOM * (smoothed->duals[row] + 3 * ascent->saving * ascent->shares[row]);
    set_samples(smoothed, ascent->spots, ascent->spot_count, ascent->horizons, &ascent->groups,
                ascent->budget);
    ascent->spot_count = 0;
}

// The dual should rise for a customer that too few facilities serve. Earnings must move by less
// than the smoothing in a step, or all facilities would rush from place to place.
void take_gradient_steps(Ascent *ascent, double work)
{
    SmoothedDual *smoothed = &ascent->smoothed;
    const Budget *budget = ascent->budget;
    const double smoothing = ascent->smoothing,
                 step_work =
                     WORK_PER_ARC * (double)(smoothed->arc_count + smoothed->instance->rows +
                                             smoothed->sample_count * smoothed->kinds.count);
    const size_t steps = (size_t)CLAMP(work / step_work, FEWEST_STEPS, MOST_STEPS);
    ascent->work += (double)steps * step_work;
    solve_smoothed_dual(smoothed, smoothing, budget->threads);
    for (size_t step = 0; step < steps && !budget_is_spent(budget); step++) {
        for (size_t row = 0; row < smoothed->instance->rows; row++) {
            const double push =
                PACE * smoothing * ascent->shares[row] * MAX(1 - smoothed->covers[row], -3);
            ascent->speeds[row] = MOMENTUM * ascent->speeds[row] + push;
            smoothed->duals[row] =
                CLAMP(smoothed->duals[row] + MOMENTUM * ascent->speeds[row] + push, 0,
                      ascent->horizons[row]);
        }
        solve_smoothed_dual(smoothed, smoothing, budget->threads);
    }
}

double raise_duals(Ascent *ascent, double work, bool is_last)
{
    renew_samples(ascent);
    take_gradient_steps(ascent, work);
    const double excess =
        price_and_sample(ascent, is_last ? 0 : ascent->smoothing, ascent->smoothing / 2);
    ascent->smoothing *= SMOOTHING_DECAY;
    return bound_at_duals(&ascent->smoothed, excess);
}
