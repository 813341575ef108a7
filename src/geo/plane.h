// Points, segments and boxes. Chebyshev distances are Manhattan's in a turned plane, so the
// algorithms know two metrics only.
#pragma once

#include "metric.h"

#include <math.h>

typedef struct {
    double x, y;
} Point;

typedef struct {
    Point from, to;
} Segment;

typedef struct {
    Point low, high;
} Box;

static const Box EMPTY_BOX = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};

static inline Point minus(Point a, Point b)
{
    return (Point){a.x - b.x, a.y - b.y};
}

static inline double dot(Point a, Point b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double length_of(Point way, MetricKind metric)
{
    return metric == EUCLIDEAN ? sqrt(dot(way, way)) : fabs(way.x) + fabs(way.y);
}

// The gradient of a weight times the length of a way, or at a kink a subgradient.
INLINE Point slope_of(Point way, double length, double weight, MetricKind metric)
{
    const double pull = length > 0 ? weight / length : 0;
    return metric == EUCLIDEAN ? (Point){pull * way.x, pull * way.y}
                               : (Point){copysign(weight, way.x), copysign(weight, way.y)};
}

// Exact at both ends, and in a coordinate that does not change.
static inline Point point_on(Segment segment, double position)
{
    const Point way = minus(segment.to, segment.from);
    return position == 1
               ? segment.to
               : (Point){segment.from.x + position * way.x, segment.from.y + position * way.y};
}

// The position of the segment's point that is nearest as the crow flies.
static inline double foot_on(Segment segment, Point point)
{
    const Point way = minus(segment.to, segment.from);
    const double along = dot(minus(point, segment.from), way), whole = dot(way, way);
    return along <= 0 ? 0 : along >= whole ? 1 : along / whole;
}

static inline Box box_with(Box box, Point point)
{
    return (Box){{MIN(box.low.x, point.x), MIN(box.low.y, point.y)},
                 {MAX(box.high.x, point.x), MAX(box.high.y, point.y)}};
}

static inline Box box_of_points(const Point *points, size_t count)
{
    Box box = EMPTY_BOX;
    for (size_t p = 0; p < count; p++)
        box = box_with(box, points[p]);
    return box;
}

static inline Box box_around(Segment segment)
{
    return box_with((Box){segment.from, segment.from}, segment.to);
}

static inline Box swapped_box(Box box)
{
    return (Box){{box.low.y, box.low.x}, {box.high.y, box.high.x}};
}

// The length of its diagonal.
static inline double size_of_box(Box box)
{
    return length_of(minus(box.high, box.low), EUCLIDEAN);
}

static inline Point middle_of(Box box)
{
    return (Point){(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2};
}

// Exact, and with no branch to be mispredicted.
static inline double positive_part(double value)
{
    return (value + fabs(value)) / 2;
}

// The shortest way from one to the other, without its signs.
static inline Point gap_between(Box a, Box b)
{
    return (Point){positive_part(a.low.x - b.high.x) + positive_part(b.low.x - a.high.x),
                   positive_part(a.low.y - b.high.y) + positive_part(b.low.y - a.high.y)};
}

static inline Point gap_to(Box box, Point point)
{
    return gap_between(box, (Box){point, point});
}

static inline Point point_among(const Points *points, size_t index)
{
    return (Point){points->coordinates[index], points->coordinates[points->count + index]};
}
