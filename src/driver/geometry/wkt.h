// Reads lines in well-known text, with any Z and M values and PostGIS's SRID.
#pragma once

#include "base/text.h"
#include "geo/roads.h"

bool starts_like_wkt(Text text);
// Adds the geometry's segments. Returns what is wrong with it, or NULL.
const char *read_wkt(Text text, Roads *roads);
