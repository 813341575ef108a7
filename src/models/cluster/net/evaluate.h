// The judge of facilities on a net. It calls nothing of the search.
#pragma once

#include "geo/frame.h"
#include "geo/net.h"
#include "models/cluster/evaluate.h"

typedef struct {
    Spot spot;    // on a segment of the file
    Point center; // in its coordinates
    Point point;  // in the plane of the problem's customers
} Facility;

typedef struct {
    const Frame *frame;
    const Roads *roads;
    const Facility *facilities; // for each group; those of empty ones are not read
    double unit_cost;           // of one demand over one distance
    double tolerance;           // how far from its spot a centre may be, beyond rounding
} Siting;

// A row's group may be NONE. `noise` gets what rounding may change about the objective.
Evaluation evaluate_siting(const Instance *instance, const Plan *plan, const Siting *siting,
                           double *noise);
