// Turns a net and places, or a list of edges, into the trips whose lengths are wanted.
#pragma once

#include "driver/nets/travel.h"
#include "listing.h"

typedef struct {
    const char *path;
    Travel travel;
} NetOptions;

// Reads the places of both sides, which may be one. The first gets its lengths off the road.
Trips trips_on_net(Side *from, Side *to, NetOptions net, const DistanceOptions *options,
                   size_t threads);
// The first side's table of edges becomes that of their nodes, of which the second names some.
Trips trips_on_edges(Side *from, Side *to, const DistanceOptions *options, bool is_directed);
