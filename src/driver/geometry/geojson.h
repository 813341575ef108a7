// Finds the features in GeoJSON: one object, or a sequence of them.
#pragma once

#include "base/text.h"
#include "geo/geometry.h"

#include <jansson.h>

typedef struct {
    const char *file;
    json_t *list;  // of features, and of geometries that stand by themselves
    uint32_t srid; // that a member `crs` of the 2008 format names, or 0
} Features;

// Gives Jansson memory that never fails it.
void prepare_json(void);
// Refuses other JSON. The caller releases the list.
Features read_features(Text text, const char *file);
// Replaces the geometry with that of a feature, which may have none. Refuses a faulty one.
void read_feature_geometry(const Features *features, size_t feature, Geometry *geometry);
// For a geometry in a cell. Returns what is wrong with it, or NULL.
const char *read_json_geometry(Text text, Geometry *geometry);
