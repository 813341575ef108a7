#include "planar_bound.h"

#include "base/memory.h"
#include "models/cluster/net/bound.h"
#include "models/cluster/parameters.h"
#include "parameters.h"

bool has_planar_bound(const Instance *instance)
{
    const Distances *places = &instance->places;
    const MetricKind kind = places->metric.kind;
    return instance->rows <= LARGEST_PLANAR_BOUND &&
           (kind == HAVERSINE ||
            (places->points.dimensions <= 2 && (kind == EUCLIDEAN || kind == MANHATTAN)));
}

// Onto the plane that touches the sphere amid the rows, which makes no way longer.
static void project(const Distances *places, double *xs, double *ys)
{
    const size_t rows = places->count;
    const double *sphere = places->points.coordinates;
    double up[3] = {0};
    for (size_t cell = 0; cell < 3 * rows; cell++)
        up[cell / rows] += sphere[cell];
    const double longitude = atan2(up[1], up[0]), latitude = atan2(up[2], hypot(up[0], up[1]));
    for (size_t row = 0; row < rows; row++) {
        const double x = sphere[row], y = sphere[rows + row], z = sphere[2 * rows + row];
        xs[row] = places->metric.radius * (y * cos(longitude) - x * sin(longitude));
        ys[row] = places->metric.radius *
                  (z * cos(latitude) - (x * cos(longitude) + y * sin(longitude)) * sin(latitude));
    }
}

double planar_bound(const Instance *instance, Plan *plan, const Budget *budget)
{
    if (plan->objective == 0 || !has_planar_bound(instance))
        return plan->objective == 0 ? 0 : NAN;
    const Distances *places = &instance->places;
    const size_t rows = instance->rows;
    const Points points = {rows, 2, NEW(double, 2 * rows)};
    if (places->metric.kind == HAVERSINE)
        project(places, points.coordinates, points.coordinates + rows);
    else
        COPY(points.coordinates, places->points.coordinates, places->points.dimensions * rows);
    Box box = EMPTY_BOX;
    for (size_t row = 0; row < rows; row++)
        box = box_with(box, point_among(&points, row));
    const MetricKind metric = places->metric.kind == MANHATTAN ? MANHATTAN : EUCLIDEAN;
    Net net = new_net(CLONE((&(Segment){box.low, box.high}), 1), 1, metric);
    net.is_filled = true;
    Instance planar = *instance;
    planar.places = (Distances){.count = rows, .metric.kind = metric, .points = points};
    planar.net = &net;
    double *duals = NEW(double, rows);
    const double bound = lagrangian_net_bound(
        &planar, plan, 0, PLANAR_BOUND_SHARE * default_work(instance, budget), budget, duals);
    // What rounding may have done to the distances.
    double weight = 0;
    for (size_t row = 0; row < rows; row++)
        weight += instance->weights[row];
    const double extent = places->metric.kind == HAVERSINE
                              ? places->metric.radius
                              : size_of_box(box_with(box, (Point){0, 0}));
    net_free(&net);
    FREE_ALL(duals, points.coordinates);
    return fmax(bound - 1e-14 * weight * extent, 0);
}
