// Reads a net in any of its forms.
#pragma once

#include "geo/roads/roads.h"
#include "table/header.h"
#include "travel.h"

// For add_input_options.
#define NET_ROLES "net.x1,net.y1,net.x2,net.y2,net.lon1,net.lat1,net.lon2,net.lat2,net.wkt"
#define ROUTE_ROLES NET_ROLES ",net.oneway,net.speed"

typedef struct {
    Travel travel;
    bool is_for_routes; // the roads then get their passages and ends
    bool needs_speeds;
} NetUse;

// Refuses a file with no segment.
Roads read_roads(const char *path, const InputOptions *options, NetUse use);
