// Finds the nearest targets along a net by a search that ends as soon as it has them.
#pragma once

#include "choice.h"
#include "geo/paths/many_to_many.h"

// All zeros is none.
typedef struct {
    const Trips *trips;
    const Distances *rule; // by which lengths are rounded and squared
    Buckets targets;       // at each node
} NearTrips;

// None if, by a sample of choices like this one, all distances would take less time.
NearTrips index_trips(const Trips *trips, const Distances *rule, Choice choice);
// Offers every target that could be chosen. Returns how many nodes it has settled.
size_t offer_near_targets(const NearTrips *near, size_t row, Dijkstra *search, Choice *choice);
