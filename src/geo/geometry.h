// A geometry of the OGC's Simple Features, flattened into runs of points. Heights are left out.
#pragma once

#include "plane.h"

// Numbered as in well-known binary.
typedef enum {
    NO_SHAPE,
    POINT,
    LINE_STRING,
    POLYGON,
    MULTI_POINT,
    MULTI_LINE_STRING,
    MULTI_POLYGON,
    GEOMETRY_COLLECTION,
    CIRCULAR_STRING,
    COMPOUND_CURVE,
    CURVE_POLYGON,
    MULTI_CURVE,
    MULTI_SURFACE,
    POLYHEDRAL_SURFACE = 15,
    TIN,
    TRIANGLE,
    SHAPE_TYPES
} ShapeType;

// An arc is known by its three points alone. SAME_PATH makes none, but goes on with the last.
typedef enum { LINE_PATH, POINT_PATH, CURVED_PATH, OUTER_RING, INNER_RING, SAME_PATH } PathKind;

typedef struct {
    PathKind kind;
    size_t first, count; // among the geometry's points
} Path;

// All zeros is an empty one.
typedef struct {
    Point *points;
    Path *paths;
    size_t point_count, path_count, point_capacity, path_capacity;
    uint32_t srid; // the EPSG's number of its coordinate system; 0 if none is stated
} Geometry;

enum { WGS84 = 4326, DEEPEST_GEOMETRY = 32 };

// As WKT spells it; NULL for a number that is no type.
const char *shape_name(ShapeType type);
// Whether a shape lists points, and not further shapes.
bool lists_points(ShapeType type);
// What its members are, unless they say so themselves; NO_SHAPE if they must.
ShapeType member_type(ShapeType type);

// A reader calls this for each shape: with LINE_PATH at the top, and with member_kind below.
void begin_shape(Geometry *geometry, ShapeType type, PathKind kind);
PathKind member_kind(ShapeType type, size_t member);
void add_point(Geometry *geometry, Point point);
// Keeps the memory.
void geometry_clear(Geometry *geometry);
void geometry_free(Geometry *geometry);

// Of its areas; if it has none, of its lines, or else of its points. NaN if it is empty. In
// degrees, parts that the date line has cut apart are joined first.
Point centroid_of(const Geometry *geometry, bool is_in_degrees);

// Whether the system has longitudes and latitudes.
bool is_geographic(uint32_t srid);

static inline bool is_ring(const Path *path)
{
    return (path->kind == OUTER_RING || path->kind == INNER_RING) && path->count > 2;
}

static inline bool fits_degrees(Box box)
{
    return box.low.x >= -180.001 && box.high.x <= 180.001 && box.low.y >= -90 && box.high.y <= 90;
}
