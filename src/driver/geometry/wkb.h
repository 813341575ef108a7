// Well-known binary in hexadecimal digits, as PostGIS and GDAL write it: ISO's, or PostGIS's with
// an SRID.
#pragma once

#include "base/text.h"
#include "geo/geometry.h"

bool starts_like_wkb(Text text);
// Adds to the geometry. Returns what is wrong with the text, or NULL.
const char *read_wkb(Text text, Geometry *geometry);
