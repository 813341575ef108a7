#include "kdtree.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

static void find_extent(const Points *points, size_t axis, const size_t *order, size_t count,
                        double *low, double *high)
{
    const double *values = points->coordinates + axis * points->count;
    *low = *high = values[*order];
    for (size_t i = 1; i < count; i++) {
        *low = MIN(*low, values[order[i]]);
        *high = MAX(*high, values[order[i]]);
    }
}

static void divide(const Points *points, size_t *order, size_t count, Ranked *room)
{
    if (count <= LEAF)
        return;
    size_t widest = 0;
    double width = -1, low = 0, high = 0;
    for (size_t axis = 0; axis < points->dimensions; axis++) {
        find_extent(points, axis, order, count, &low, &high);
        widest = high - low > width ? axis : widest;
        width = MAX(width, high - low);
    }
    for (size_t i = 0; i < count; i++)
        room[i] = (Ranked){points->coordinates[widest * points->count + order[i]], order[i]};
    const size_t half = (count + LEAF - 1) / LEAF / 2 * LEAF;
    select_least(room, count, half);
    for (size_t i = 0; i < count; i++)
        order[i] = room[i].index;
    divide(points, order, half, room);
    divide(points, order + half, count - half, room);
}

size_t leaf_size(const Leaves *leaves, size_t leaf)
{
    return MIN(LEAF, leaves->points - leaf * LEAF);
}

Leaves leaves_of(const Points *points)
{
    const size_t count = (points->count + LEAF - 1) / LEAF, cells = count * points->dimensions;
    const Leaves leaves = {new_sequence(points->count), count, points->count, NEW(double, cells),
                           NEW(double, cells)};
    Ranked *room = NEW(Ranked, points->count);
    divide(points, leaves.order, points->count, room);
    for (size_t cell = 0; cell < cells; cell++)
        find_extent(points, cell / count, leaves.order + cell % count * LEAF,
                    leaf_size(&leaves, cell % count), &leaves.lows[cell], &leaves.highs[cell]);
    free(room);
    return leaves;
}

void leaves_free(const Leaves *leaves)
{
    FREE_ALL(leaves->order, leaves->lows, leaves->highs);
}

// A chord is shorter than its arc.
void least_distances(const Distances *rule, const Points *gaps, double *distances)
{
    const Points origin = {1, gaps->dimensions, NEW(double, gaps->dimensions)};
    Metric metric = rule->metric;
    const double stretch = (metric.kind == HAVERSINE ? metric.radius : 1) * (1 - 1e-12);
    metric.kind = metric.kind == HAVERSINE ? EUCLIDEAN : metric.kind;
    measure_points(&metric, &origin, 0, gaps, distances);
    for (size_t g = 0; g < gaps->count; g++)
        distances[g] = rule->rounding ? floor(stretch * distances[g]) : stretch * distances[g];
    free(origin.coordinates);
}
