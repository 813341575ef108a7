// The road graph: streets between junctions, without the nodes that only give a street its shape.
#pragma once

#include "geo/frame.h"
#include "geo/paths/graph.h"

// What a route is to have least of.
typedef struct {
    bool is_time;
    double factor; // for a length, or for one over its speed
} RouteCost;

// What it takes from a street's start to a point on it, and back.
typedef struct {
    double length, there, back;
} Progress;

// A run of the net's segments.
typedef struct {
    size_t first, count;
    Ends ends; // junctions
    Progress whole;
    bool is_detached; // it lies on a fragment, or leads only into or out of its piece
} Street;

// Lengths and costs are multiples of a power of two, so that their sums are exact. A distance then
// depends neither on the method, nor on where other places cut a street.
typedef struct {
    const Roads *roads;
    Frame frame;
    RouteCost cost;
    double length_grain, cost_grain;
    Street *streets;
    size_t count;
    Point *junctions;
    size_t junction_count;
    // Pieces in which each junction can be reached from each other.
    size_t *piece_of;     // each junction
    size_t loose_pieces;  // how many there are if all streets led both ways
    double largest_share; // of the length, in the largest of those
    bool has_ways_back;   // in most of that one
} Streets;

// The roads must have their passages and ends.
Streets lay_streets(const Roads *roads, Frame frame, RouteCost cost);
void streets_free(const Streets *streets);

// The length from the street's start to a position from 0 to 1 on one of its segments.
double length_until(const Streets *streets, const Street *street, size_t segment, double position);
// Where a way is closed, its cost is 0 here, and infinite in an edge.
Progress progress_at(const Streets *streets, const Street *street, double length);
// For a part of the street.
Edge edge_between(const Streets *streets, const Street *street, Ends ends, Progress from,
                  Progress to);
double cost_of_walk(const Streets *streets, double length);
