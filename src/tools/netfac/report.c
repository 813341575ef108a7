#include "report.h"

#include "base/memory.h"
#include "base/message.h"
#include "models/cluster/net/evaluate.h"
#include "models/cluster/net/locate.h"
#include "models/cluster/value.h"

typedef struct {
    const Request *request;
    const Task *task;
    Facility *facilities;
    Point *centers; // in the plane
    double *distances;
} Report;

static void open_facility(const Report *report, const Problem *problem, const size_t *members,
                          size_t count, size_t group)
{
    const Request *request = report->request;
    Problem own = group_problem(problem, members, count, NONE);
    const Center center = center_of(&own);
    const Piece piece = request->pieces[center.spot.segment];
    const double position = piece.from + center.spot.position * (piece.to - piece.from);
    report->centers[group] = center.point;
    report->facilities[group] = (Facility){
        .is_open = true,
        .spot = {piece.segment, position},
        .center = point_on_road(&request->frame, request->roads.segments[piece.segment], position)};
    problem_free(&own);
}

static double distance_to(const Report *report, Point customer, size_t group)
{
    return length_of(minus(customer, report->centers[group]), report->request->net.metric);
}

static size_t nearest_facility(const Report *report, Point customer, size_t groups)
{
    Ranked nearest = {INFINITY, NONE};
    for (size_t g = 0; g < groups; g++) {
        const double distance =
            report->facilities[g].is_open ? distance_to(report, customer, g) : INFINITY;
        nearest = distance < nearest.key ? (Ranked){distance, g} : nearest;
    }
    return nearest.index;
}

// Numbers the facilities as the driver numbers groups.
static void serve_customers(const Report *report, Outcome *outcome)
{
    const Request *request = report->request;
    for (size_t row = 0, used = 0; row < report->task->count; row++) {
        const Point customer =
            to_plane(&request->frame, request->customers[report->task->rows[row]]);
        if (outcome->group[row] == NONE)
            outcome->group[row] = nearest_facility(report, customer, outcome->group_count);
        const size_t group = outcome->group[row];
        report->distances[row] = distance_to(report, customer, group);
        if (report->facilities[group].number == 0) {
            used++;
            report->facilities[group].number = outcome->keeps_numbers ? group + 1 : used;
        }
        outcome->k = report->task->k ? report->task->k : used;
    }
}

static void put_degrees(const Report *report, Point center, Writer *writer)
{
    if (report->request->frame.is_in_degrees)
        put_numbers(writer, (double[]){center.y, center.x}, 2);
}

static void put_facility(const Report *report, size_t group, const size_t *members, size_t count,
                         Writer *writer)
{
    const Request *request = report->request;
    const Facility *facility = &report->facilities[group];
    const double capacity = amount_for(&request->capacities, group, NAN),
                 fee = amount_for(&request->fees, group, 0);
    double travel = 0;
    for (size_t m = 0; m < count; m++)
        travel += demand_of(&request->demands, report->task->rows[members[m]]) *
                  report->distances[members[m]];
    if (request->facility_ids.count)
        put_text(writer, dictionary_text(&request->facility_ids, group));
    else
        put_count(writer, facility->number);
    const double numbers[] = {load_of(&request->demands, report->task, members, count),
                              isinf(capacity) ? NAN : capacity,
                              fee,
                              facility->center.x,
                              facility->center.y,
                              (double)(facility->spot.segment + 1),
                              facility->spot.position,
                              fee + request->unit_cost * travel};
    put_numbers(writer, numbers, LENGTH(numbers));
    put_degrees(report, facility->center, writer);
}

static void put_tables(const Report *report, Outcome *outcome)
{
    Buckets groups = buckets_of(outcome->group, report->task->count, outcome->group_count);
    for (size_t g = 0; g < groups.count; g++) {
        if (report->facilities[g].is_open)
            put_facility(report, g, bucket_members(&groups, g), bucket_size(&groups, g),
                         &outcome->groups);
        else
            put_text(&outcome->groups, text_of(""));
        end_row(&outcome->groups);
    }
    for (size_t row = 0; row < report->task->count; row++) {
        const Point center = report->facilities[outcome->group[row]].center;
        put_numbers(&outcome->plan, (double[]){center.x, center.y, report->distances[row]}, 3);
        put_degrees(report, center, &outcome->plan);
        end_row(&outcome->plan);
    }
    buckets_free(&groups);
}

void report_netfac(const Request *request, const Task *task, const size_t *places,
                   const Problem *problem, const Plan *plan, Outcome *outcome)
{
    const Report report = {request, task, NEW(Facility, problem->k), NEW(Point, problem->k),
                           NEW(double, task->count)};
    Buckets groups = buckets_of(plan->group_of, problem->rows, problem->k);
    for (size_t g = 0; g < problem->k; g++)
        if (bucket_size(&groups, g) > 0)
            open_facility(&report, problem, bucket_members(&groups, g), bucket_size(&groups, g), g);
    outcome->objective = plan->objective;
    outcome->group = NEW(size_t, task->count);
    outcome->group_count = problem->k;
    outcome->keeps_numbers = listed_facilities(request) > 0;
    for (size_t place = 0, row = 0; place < task->count; place++)
        outcome->group[place] =
            row < problem->rows && places[row] == place ? plan->group_of[row++] : NONE;
    serve_customers(&report, outcome);
    require_no_fault(broken_net_rule(request, task, report.facilities, outcome));
    put_tables(&report, outcome);
    buckets_free(&groups);
    FREE_ALL(report.facilities, report.centers, report.distances);
}
