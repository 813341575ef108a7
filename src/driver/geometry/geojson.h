// Reads the lines in GeoJSON: one object, or a sequence of them.
#pragma once

#include "base/text.h"
#include "geo/roads.h"

// Gives Jansson memory that never fails it.
void prepare_json(void);
bool starts_like_json(Text text);
void read_geojson(Text text, Roads *roads);
