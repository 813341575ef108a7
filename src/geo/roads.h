// A net as its file has it.
#pragma once

#include "base/memory.h"
#include "plane.h"

typedef struct {
    const char *file;
    Segment *segments; // for degrees, x is the longitude
    size_t count, capacity;
    size_t skipped;    // geometries that are no lines
    bool says_degrees; // by its columns or its coordinate system
    bool never_wraps;  // no segment crosses the date line, as RFC 7946 says of GeoJSON
} Roads;

static inline void add_segment(Roads *roads, Segment segment)
{
    RESERVE(roads->segments, roads->capacity, roads->count + 1);
    roads->segments[roads->count++] = segment;
}

static inline Box box_of_roads(const Roads *roads)
{
    Box box = EMPTY_BOX;
    for (size_t r = 0; r < roads->count; r++)
        box = box_with(box_with(box, roads->segments[r].from), roads->segments[r].to);
    return box;
}
