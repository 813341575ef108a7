#include "solve.h"

#include "base/sort.h"
#include "driver/clustering.h"
#include "driver/rules/ruled_task.h"
#include "models/cluster/net/locate.h"
#include "models/cluster/objective.h"
#include "models/cluster/value.h"
#include "report.h"

// A given centre may be off the net by this share of the net's size, or by what ten digits lose.
static const double OFF_NET_SHARE = 1e-5, WRITTEN_ERROR = 1e-9;

// A customer with no demand costs nothing anywhere, and so stays out of the search; but some
// facility must open. Under rules, it may matter where it goes. Returns places among the task's
// rows.
static size_t *rows_with_demand(const Request *request, const Task *task, size_t *count)
{
    size_t *places = NEW(size_t, task->count);
    *count = 0;
    for (size_t place = 0; place < task->count; place++)
        if (demand_of(&request->demands, task->rows[place]) > 0 || has_binding_rules(task))
            places[(*count)++] = place;
    *count = MAX(*count, 1);
    return places;
}

static Facility facility_at(const Request *request, Center center)
{
    const Piece piece = request->pieces[center.spot.segment];
    const double position = piece.from + center.spot.position * (piece.to - piece.from);
    return (Facility){
        {piece.segment, position, 0},
        point_on_road(&request->frame, request->roads.segments[piece.segment], position),
        center.point};
}

// The best for each group that has rows.
static Facility *locate_facilities(const Request *request, const Instance *instance,
                                   const Buckets *groups)
{
    Facility *facilities = NEW(Facility, instance->k);
    for (size_t g = 0; g < instance->k; g++) {
        if (bucket_size(groups, g) == 0)
            continue;
        Instance own =
            group_instance(instance, bucket_members(groups, g), bucket_size(groups, g), NONE);
        facilities[g] = facility_at(request, center_of(&own));
        instance_free(&own);
    }
    return facilities;
}

static size_t nearest_facility(const Net *net, Point customer, const Facility *facilities,
                               const Buckets *groups)
{
    Ranked nearest = {INFINITY, NONE};
    for (size_t g = 0; g < groups->count; g++) {
        const double distance = bucket_size(groups, g)
                                    ? length_of(minus(customer, facilities[g].point), net->metric)
                                    : INFINITY;
        nearest = distance < nearest.key ? (Ranked){distance, g} : nearest;
    }
    return nearest.index;
}

// The customers that stayed out of the search go to the nearest facility.
static void serve_all(const Request *request, const Task *task, const ClusterTask *posed,
                      const Plan *found, Outcome *outcome)
{
    const Instance *searched = posed->instance;
    Buckets groups = buckets_of(found->group_of, searched->rows, searched->k);
    Facility *facilities = locate_facilities(request, searched, &groups);
    Instance whole = pose_netfac(request, task->rows, task->count, task->k, 0);
    Plan plan = new_plan(&whole);
    for (size_t place = 0, row = 0; place < task->count; place++)
        plan.group_of[place] =
            row < searched->rows && posed->places[row] == place
                ? found->group_of[row++]
                : nearest_facility(&request->net, point_among(&whole.places.points, place),
                                   facilities, &groups);
    report_netfac(request, &whole, &plan, facilities, 0, outcome);
    plan_free(&plan);
    instance_free(&whole);
    buckets_free(&groups);
    free(facilities);
}

void solve_netfac(const void *context, const Task *task, Outcome *outcome)
{
    const Request *request = context;
    size_t count = 0, *places = rows_with_demand(request, task, &count), *rows = NEW(size_t, count);
    for (size_t row = 0; row < count; row++)
        rows[row] = task->rows[places[row]];
    Instance instance = pose_netfac(request, rows, count, task->k, 0);
    const ClusterTask posed = {&instance, &request->demands, places};
    Plan plan = find_clustering(&posed, task, outcome);
    if (plan.group_of)
        serve_all(request, task, &posed, &plan, outcome);
    plan_free(&plan);
    instance_free(&instance);
    FREE_ALL(places, rows);
}

// The facilities that the groups are named after; NULL unless all are.
static size_t *named_facilities(const Request *request, const GivenPlan *given, Buffer *warning)
{
    size_t *places = NEW(size_t, given->groups), known = 0, unknown = 0;
    for (size_t g = 0; g < given->groups && given->has_own_names; g++) {
        places[g] = dictionary_find(&request->facility_ids, given->names[g]);
        known += places[g] != NONE;
        unknown = places[g] == NONE ? g : unknown;
    }
    if (known == given->groups)
        return places;
    if (known > 0 && warning->length == 0)
        buffer_printf(warning,
                      "the plan's \"%.*s\" is not among the listed ids, so all its names count as "
                      "mere groups",
                      SHOWN(given->names[unknown]));
    free(places);
    return NULL;
}

// NaN if the group has none.
static Point given_center(const Request *request, const GivenPlan *given, size_t group,
                          Buffer *warning)
{
    const Point center = {group_number(given, group, "center_x"),
                          group_number(given, group, "center_y")};
    const Point place = {group_number(given, group, "center_lon"),
                         group_number(given, group, "center_lat")};
    if (!request->frame.is_in_degrees)
        return center;
    if (fabs(center.x - place.x) + fabs(center.y - place.y) > 0 && warning->length == 0)
        buffer_printf(warning,
                      "group \"%.*s\": center_lon and center_lat differ from center_x and "
                      "center_y, which count",
                      SHOWN(given->names[group]));
    return isnan(center.x + center.y) ? place : center;
}

static Facility facility_near(const Request *request, Point center)
{
    const Point point = to_plane(&request->frame, center);
    const Spot spot =
        locate(&request->net, &(Customers){&point.x, &point.y, &(double){1}, 1}, NOWHERE, 1e-12)
            .spot;
    return (Facility){facility_at(request, (Center){spot, point}).spot, center, point};
}

static double off_net_tolerance(const Request *request)
{
    const Box plane = request->net.box_nodes->box, file = box_of_roads(&request->roads);
    const double magnitude = length_of(file.low, MANHATTAN) + length_of(file.high, MANHATTAN);
    return OFF_NET_SHARE * length_of(minus(plane.high, plane.low), MANHATTAN) +
           WRITTEN_ERROR * magnitude *
               (request->frame.is_in_degrees ? request->frame.radius / 10 : 1);
}

void evaluate_netfac(const void *context, const Task *task, const GivenPlan *given,
                     Outcome *outcome)
{
    const Request *request = context;
    size_t *places = named_facilities(request, given, &outcome->warning);
    if (!places)
        places = places_in_list(given, &request->demands, task, &request->capacities,
                                &request->fees, listed_facilities(request), &outcome->warning);
    Instance instance = pose_netfac(request, task->rows, task->count, task->k, given->groups);
    Plan plan = new_plan(&instance);
    free(plan.group_of);
    plan.group_of = regroup(given, places);
    Buckets groups = buckets_of(plan.group_of, instance.rows, instance.k);
    Facility *facilities = locate_facilities(request, &instance, &groups);
    for (size_t g = 0; g < given->groups; g++) {
        const Point center = given_center(request, given, g, &outcome->warning);
        if (!isnan(center.x + center.y))
            facilities[places[g]] = facility_near(request, center);
    }
    report_netfac(request, &instance, &plan, facilities, off_net_tolerance(request), outcome);
    buckets_free(&groups);
    plan_free(&plan);
    instance_free(&instance);
    FREE_ALL(places, facilities);
}

bool formulate_netfac(const void *context, const Task *task, Model *model, Outcome *outcome)
{
    const Request *request = context;
    Instance instance = pose_netfac(request, task->rows, task->count, task->k, 0);
    const bool is_possible = formulate_clustering(
        &(ClusterTask){&instance, &request->demands, NULL}, task, model, outcome);
    instance_free(&instance);
    return is_possible;
}
