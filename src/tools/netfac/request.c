#include "request.h"

#include "base/memory.h"
#include "models/cluster/objective.h"

Instance pose_netfac(const Request *request, const size_t *rows, size_t count, size_t k,
                     size_t groups)
{
    const size_t listed = listed_facilities(request), usable = listed ? listed
                                                               : k    ? MIN(k, count)
                                                                      : count;
    groups = MAX(groups, usable);
    Instance instance = {.objective = &NET_OBJECTIVE,
                         .rows = count,
                         .k = groups,
                         .stated_k = listed ? listed : k,
                         .places = {.count = count,
                                    .metric.kind = request->net.metric,
                                    .points = {count, 2, NEW(double, 2 * count)}},
                         .weights = NEW(double, count),
                         .stated_demands = demands_of_rows(&request->demands, rows, count),
                         .stated_capacities = amounts_for(&request->capacities, groups, INFINITY),
                         .fee = listed ? 0 : amount_for(&request->fees, 0, 0),
                         .group_fees = listed ? amounts_for(&request->fees, groups, 0) : NULL,
                         .net = &request->net,
                         .far = INFINITY};
    for (size_t row = 0; row < count; row++) {
        const Point point = to_plane(&request->frame, request->customers[rows[row]]);
        instance.places.points.coordinates[row] = point.x;
        instance.places.points.coordinates[count + row] = point.y;
        instance.weights[row] = instance.stated_demands[row] * request->unit_cost;
    }
    count_loads(&instance);
    return instance;
}

void request_free(Request *request)
{
    FREE_ALL(request->customers, request->demands.values, request->capacities.values,
             request->fees.values, request->pieces, request->axes.columns);
    dictionary_free(&request->facility_ids);
    roads_free(&request->roads);
    net_free(&request->net);
}
