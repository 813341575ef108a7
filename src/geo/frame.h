// The way from the user's coordinates to the plane in which the algorithms work.
#pragma once

#include "geo/roads/roads.h"
#include "net.h"

typedef struct {
    MetricKind metric;
    bool is_in_degrees;
    bool never_wraps; // as the roads have it
    double radius;    // of the Earth
    Point origin;     // amid the customers, so that large coordinates lose no digits
} Frame;

void center_frame(Frame *frame, const Point *customers, size_t count);
// Degrees go through the stereographic projection around the origin.
Point project(const Frame *frame, Point point);
// Projects, and turns for Chebyshev.
Point to_plane(const Frame *frame, Point point);
// The share by which the projection stretches distances near a point.
double stretch_at(const Frame *frame, Point point);

// Along a great circle, for degrees.
double straight_distance(const Frame *frame, Segment way);
// How long a step in x is near this point, beside one in y.
double parallel_scale(const Frame *frame, Point point);
// With an end beyond 180 degrees, if it crosses the date line.
Segment unwrapped(const Frame *frame, Segment road);

// Where a segment of the net lies on one of the file: a straight line in degrees is bent in the
// plane, so a long one is cut up.
typedef struct {
    size_t segment;
    double from, to;
} Piece;

Net lay_net(const Frame *frame, const Roads *roads, Piece **pieces);
Point point_on_road(const Frame *frame, Segment road, double position);
