// The segments on which facilities may stand, in a tree of boxes.
#pragma once

#include "plane.h"

// The first child of a node follows it.
typedef struct {
    Box box;
    uint32_t second;  // child; 0 in a leaf
    uint32_t segment; // of a leaf
} BoxNode;

typedef struct {
    MetricKind metric; // Euclidean or Manhattan
    Segment *segments;
    size_t count;
    BoxNode *box_nodes; // the root is the first
    bool is_filled;     // each segment stands for the whole box of which it is the diagonal
} Net;

typedef struct {
    size_t segment;
    double position; // from 0 to 1
    double height;   // the same along y, in a filled net
} Spot;

static const Spot NOWHERE = {NONE, 0, 0};

// Takes over the segments, of which there must be one.
Net new_net(Segment *segments, size_t count, MetricKind metric);
void net_free(Net *net);

static inline Point point_at(const Net *net, Spot spot)
{
    const Segment segment = net->segments[spot.segment];
    const Point point = point_on(segment, spot.position);
    return net->is_filled ? (Point){point.x, point_on(segment, spot.height).y} : point;
}
