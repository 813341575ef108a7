// Well-known text, with any Z and M values and PostGIS's SRID.
#pragma once

#include "base/text.h"
#include "geo/geometry.h"

bool starts_like_wkt(Text text);
// Adds to the geometry. Returns what is wrong with the text, or NULL.
const char *read_wkt(Text text, Geometry *geometry);
// For a geometry with no curves.
void write_wkt(const Geometry *geometry, Buffer *text);
