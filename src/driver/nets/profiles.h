// What OpenStreetMap's tags mean for a car, a bicycle and a walker.
#pragma once

#include "geo/roads/roads.h"
#include "travel.h"

#include <readosm.h>

typedef struct {
    const readosm_tag *items;
    size_t count;
} Tags;

// Closed both ways if it is no road for this traveller.
Passage passage_of_way(Travel travel, Tags tags);
bool is_barrier(Travel travel, Tags tags);
// For a road of another net, which has a speed for cars or else 0, and may be closed to vehicles
// one way.
Passage passage_of_line(Travel travel, double speed, bool is_open_forward, bool is_open_backward);
