// Reads a net in any of its forms.
#pragma once

#include "geo/roads.h"
#include "table/header.h"

// For add_input_options.
#define NET_ROLES "net.x1,net.y1,net.x2,net.y2,net.lon1,net.lat1,net.lon2,net.lat2,net.wkt"

// Refuses a file with no segment.
Roads read_roads(const char *path, const InputOptions *options);
