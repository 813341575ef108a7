// A net as its file has it.
#pragma once

#include "memory.h"
#include "plane.h"

typedef struct {
    const char *file;
    Segment *segments; // for degrees, x is the longitude
    size_t count, capacity;
    size_t skipped;    // geometries that are no lines
    bool says_degrees; // by its columns or its coordinate system
} Roads;

// Collections may lie so deep in each other.
enum { DEEPEST_GEOMETRY = 32 };

static inline void add_segment(Roads *roads, Segment segment)
{
    RESERVE(roads->segments, roads->capacity, roads->count + 1);
    roads->segments[roads->count++] = segment;
}
