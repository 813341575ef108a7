// Joins places to the streets, each by itself.
#pragma once

#include "geo/paths/many_to_many.h"
#include "streets.h"

// The nearest point of a street that is neither detached nor a ferry. Of equal ones, it is the
// first.
typedef struct {
    Point place, point;
    size_t street;
    double length;   // from the street's start
    double off_road; // the straight way from the place
} Snap;

// NULL if there is no such street.
Snap *snap_places(const Streets *streets, const Point *places, size_t count, size_t threads);

// The graph of the streets, cut at these points, and with a node for each place. Equal places are
// one. The sources are the first so many, and the targets the last.
Trips trips_between(const Streets *streets, const Snap *snaps, size_t count, size_t sources,
                    size_t targets);
