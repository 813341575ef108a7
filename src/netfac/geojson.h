// Reads the lines in GeoJSON: one object, or a sequence of them.
#pragma once

#include "roads.h"
#include "text.h"

bool starts_like_json(Text text);
void read_geojson(Text text, Roads *roads);
