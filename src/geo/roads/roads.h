// A net as its file has it.
#pragma once

#include "base/dictionary.h"
#include "base/memory.h"
#include "geo/plane.h"

// Speeds are in km/h, and 0 where that way is closed.
typedef struct {
    double forward, backward;
    bool is_ferry;
} Passage;

static inline bool is_passable(Passage passage)
{
    return passage.forward > 0 || passage.backward > 0;
}

typedef struct {
    uint32_t from, to;
} Ends;

static const double WALKING_SPEED = 5;

typedef struct {
    const char *file;
    Segment *segments; // for degrees, x is the longitude
    size_t count, capacity;
    Passage *passages; // of each segment; NULL if the net is only to be drawn or built on
    Ends *ends;        // likewise; segments join where they have a node in common
    size_t node_count;
    size_t skipped;     // geometries that are no lines
    const char *credit; // that a map must give, or NULL
    bool says_degrees;  // by its columns or its coordinate system
    bool never_wraps;   // no segment crosses the date line, as RFC 7946 says of GeoJSON
} Roads;

static inline void add_segment(Roads *roads, Segment segment)
{
    RESERVE(roads->segments, roads->capacity, roads->count + 1);
    roads->segments[roads->count++] = segment;
}

// Equal points get one number, whatever the sign of a zero.
static inline size_t number_point(Dictionary *points, Point point)
{
    const double key[] = {point.x + 0.0, point.y + 0.0};
    return dictionary_add(points, (Text){(const char *)key, sizeof key});
}

static inline void roads_free(const Roads *roads)
{
    FREE_ALL(roads->segments, roads->passages, roads->ends);
}

static inline Box box_of_roads(const Roads *roads)
{
    Box box = EMPTY_BOX;
    for (size_t r = 0; r < roads->count; r++)
        box = box_with(box_with(box, roads->segments[r].from), roads->segments[r].to);
    return box;
}
