// A geometry in a cell of a table: WKT, hexadecimal WKB, GeoJSON, or a point as R writes it.
#pragma once

#include "base/text.h"
#include "geo/geometry.h"
#include "table/table.h"

bool starts_like_geometry(Text text);
// Replaces the geometry; an empty cell, or a word such as NULL, leaves it empty. Returns what is
// wrong with the text, or NULL.
const char *read_geometry(Text text, Geometry *geometry);
// Whether the first cell that is not empty has a polygon.
bool holds_polygons(const Table *table, size_t column);
