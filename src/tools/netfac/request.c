#include "request.h"

#include "base/memory.h"
#include "models/cluster/loads.h"
#include "models/cluster/net/locate.h"

Problem pose_netfac(const Request *request, const size_t *rows, size_t count, size_t k)
{
    const size_t listed = listed_facilities(request);
    Problem problem = {.objective = LOCATED,
                       .rows = count,
                       .k = listed ? listed
                            : k    ? MIN(k, count)
                                   : count,
                       .places = {.count = count,
                                  .metric.kind = request->net.metric,
                                  .points = {count, 2, NEW(double, 2 * count)}},
                       .weights = NEW(double, count),
                       .fee = listed ? 0 : amount_for(&request->fees, 0, 0),
                       .group_fees = listed ? NEW(double, listed) : NULL,
                       .locator = locator_on(&request->net),
                       .far = INFINITY};
    for (size_t row = 0; row < count; row++) {
        const Point point = to_plane(&request->frame, request->customers[rows[row]]);
        problem.places.points.coordinates[row] = point.x;
        problem.places.points.coordinates[count + row] = point.y;
        problem.weights[row] = demand_of(&request->demands, rows[row]);
    }
    LoadUnit unit;
    problem.demands = whole_demands(problem.weights, count, &unit);
    for (size_t row = 0; row < count; row++)
        problem.weights[row] *= request->unit_cost;
    problem.capacities = NEW(int64_t, problem.k);
    for (size_t g = 0; g < problem.k; g++)
        problem.capacities[g] = whole_capacity(amount_for(&request->capacities, g, INFINITY), unit);
    for (size_t g = 0; g < listed; g++)
        problem.group_fees[g] = amount_for(&request->fees, g, 0);
    return problem;
}

double *plain_capacities(const Request *request, size_t groups)
{
    double *capacities = NEW(double, groups);
    for (size_t g = 0; g < groups; g++)
        capacities[g] = amount_for(&request->capacities, g, INFINITY);
    return capacities;
}

void request_free(Request *request)
{
    FREE_ALL(request->customers, request->demands.values, request->roads.segments,
             request->capacities.values, request->fees.values, request->pieces);
    dictionary_free(&request->facility_ids);
    net_free(&request->net);
}
