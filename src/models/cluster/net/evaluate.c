#include "evaluate.h"

#include "base/sort.h"

#include <float.h>

// A straight line in degrees bends in the plane, by at most this share of the radius for each
// degree.
static const double BEND = 1e-4;

static double distance_between(const Frame *frame, Point a, Point b)
{
    const double across = fabs(a.x - b.x), along = fabs(a.y - b.y);
    return frame->metric == EUCLIDEAN ? sqrt(across * across + along * along) : across + along;
}

// Returns what rounding may change about a distance to the facility.
static double judge_place(const Siting *siting, size_t group, Violations *violations)
{
    const Frame *frame = siting->frame;
    const Facility *facility = &siting->facilities[group];
    const Spot spot = facility->spot;
    if (spot.segment >= siting->roads->count || !(spot.position >= 0 && spot.position <= 1)) {
        group_breaks(violations, group, "net", "its facility is on no segment");
        return 0;
    }
    const Segment road = siting->roads->segments[spot.segment];
    const double radius = frame->is_in_degrees ? frame->radius : 0;
    const double size = length_of(road.from, MANHATTAN) + length_of(road.to, MANHATTAN) +
                        length_of(frame->origin, MANHATTAN);
    const double rounding = 32 * DBL_EPSILON * size * fmax(radius, 1);
    const double bend = BEND * radius * length_of(minus(road.to, road.from), MANHATTAN);
    const Point center = to_plane(frame, facility->center);
    const double off =
        distance_between(frame, center, to_plane(frame, point_on_road(frame, road, spot.position)));
    if (off > rounding + siting->tolerance)
        group_breaks(violations, group, "net", "its facility is %.6g away from the net", off);
    else if (distance_between(frame, center, facility->point) > rounding + bend)
        group_breaks(violations, group, "net", "its facility is not where its distances start");
    return rounding;
}

Evaluation evaluate_siting(const Instance *instance, const Plan *plan, const Siting *siting,
                           double *noise)
{
    Evaluation evaluation = judge_groups(instance, plan);
    Buckets groups = buckets_of(plan->group_of, instance->rows, instance->k);
    *noise = 0;
    for (size_t g = 0; g < instance->k; g++) {
        if (bucket_size(&groups, g) == 0)
            continue;
        const double rounding = judge_place(siting, g, &evaluation.violations);
        double travel = 0;
        for (const size_t *row = bucket_members(&groups, g); row < bucket_members(&groups, g + 1);
             row++) {
            evaluation.distances[*row] =
                distance_between(siting->frame, point_among(&instance->places.points, *row),
                                 siting->facilities[g].point);
            travel += instance->stated_demands[*row] * evaluation.distances[*row];
            *noise += instance->weights[*row] * rounding;
        }
        evaluation.costs[g] = instance->fee + (instance->group_fees ? instance->group_fees[g] : 0) +
                              siting->unit_cost * travel;
        evaluation.objective += evaluation.costs[g];
    }
    buckets_free(&groups);
    return evaluation;
}
