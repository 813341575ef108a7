#include "evaluate.h"

#include <float.h>

// A centre in degrees is not quite on the piece of the plane that stands for its road.
static const double SLACK_IN_PLANE = 1e-9, SLACK_IN_DEGREES = 1e-3;

static double distance_between(const Frame *frame, Point a, Point b)
{
    const Point way = minus(project(frame, a), project(frame, b));
    return frame->metric == CHEBYSHEV ? fmax(fabs(way.x), fabs(way.y))
                                      : length_of(way, frame->metric);
}

// Adds what rounding and bending may change about a distance to it.
static bool stands_on_road(const Request *request, const Facility *facility, double *doubt)
{
    const Frame *frame = &request->frame;
    if (facility->spot.segment >= request->roads.count ||
        !(facility->spot.position >= 0 && facility->spot.position <= 1))
        return false;
    const Segment road = request->roads.segments[facility->spot.segment];
    const double size = length_of(road.from, MANHATTAN) + length_of(road.to, MANHATTAN) +
                        length_of(frame->origin, MANHATTAN);
    *doubt = 32 * DBL_EPSILON * size * (frame->is_in_degrees ? frame->radius : 1);
    const bool is_on = distance_between(frame, point_on_road(frame, road, facility->spot.position),
                                        facility->center) <= *doubt;
    *doubt += frame->is_in_degrees ? SLACK_IN_DEGREES * frame->radius *
                                         length_of(minus(road.to, road.from), MANHATTAN) / 10
                                   : 0;
    return is_on;
}

const char *broken_net_rule(const Request *request, const Task *task, const Facility *facilities,
                            const Outcome *outcome)
{
    double *capacities = plain_capacities(request, outcome->group_count),
           *doubts = NEW(double, outcome->group_count);
    const char *broken = broken_capacity_rule(&request->demands, task, outcome->group, capacities,
                                              outcome->group_count);
    double objective = 0, slack = SLACK_IN_PLANE * outcome->objective;
    for (size_t g = 0; g < outcome->group_count; g++) {
        objective += facilities[g].is_open ? amount_for(&request->fees, g, 0) : 0;
        if (facilities[g].is_open && !stands_on_road(request, &facilities[g], &doubts[g]))
            broken = "a facility is off the net";
    }
    for (size_t row = 0; row < task->count && !broken; row++) {
        const Facility *facility = &facilities[outcome->group[row]];
        const double weight = request->unit_cost * demand_of(&request->demands, task->rows[row]);
        objective += weight * distance_between(&request->frame, request->customers[task->rows[row]],
                                               facility->center);
        slack += weight * doubts[outcome->group[row]];
        broken = facility->is_open ? NULL : "a customer's facility is closed";
    }
    free(capacities);
    free(doubts);
    return broken || fabs(objective - outcome->objective) <= slack ? broken
                                                                   : "the objective is wrong";
}
