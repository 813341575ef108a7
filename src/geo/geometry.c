#include "geometry.h"

#include "base/memory.h"

static const struct {
    const char *name;
    ShapeType member;
} SHAPES[SHAPE_TYPES] = {
    [POINT] = {"POINT", NO_SHAPE},
    [LINE_STRING] = {"LINESTRING", NO_SHAPE},
    [POLYGON] = {"POLYGON", LINE_STRING},
    [MULTI_POINT] = {"MULTIPOINT", POINT},
    [MULTI_LINE_STRING] = {"MULTILINESTRING", LINE_STRING},
    [MULTI_POLYGON] = {"MULTIPOLYGON", POLYGON},
    [GEOMETRY_COLLECTION] = {"GEOMETRYCOLLECTION", NO_SHAPE},
    [CIRCULAR_STRING] = {"CIRCULARSTRING", NO_SHAPE},
    [COMPOUND_CURVE] = {"COMPOUNDCURVE", LINE_STRING},
    [CURVE_POLYGON] = {"CURVEPOLYGON", LINE_STRING},
    [MULTI_CURVE] = {"MULTICURVE", LINE_STRING},
    [MULTI_SURFACE] = {"MULTISURFACE", POLYGON},
    [POLYHEDRAL_SURFACE] = {"POLYHEDRALSURFACE", POLYGON},
    [TIN] = {"TIN", TRIANGLE},
    [TRIANGLE] = {"TRIANGLE", LINE_STRING},
};

const char *shape_name(ShapeType type)
{
    return type < SHAPE_TYPES ? SHAPES[type].name : NULL;
}

bool lists_points(ShapeType type)
{
    return type == POINT || type == LINE_STRING || type == CIRCULAR_STRING;
}

ShapeType member_type(ShapeType type)
{
    return SHAPES[type].member;
}

void begin_shape(Geometry *geometry, ShapeType type, PathKind kind)
{
    if ((!lists_points(type) && type != COMPOUND_CURVE) ||
        (kind == SAME_PATH && geometry->path_count > 0))
        return;
    if (type == POINT)
        kind = POINT_PATH;
    else if (kind == LINE_PATH && type != LINE_STRING)
        kind = CURVED_PATH;
    RESERVE(geometry->paths, geometry->path_capacity, geometry->path_count + 1);
    geometry->paths[geometry->path_count++] = (Path){kind, geometry->point_count, 0};
}

PathKind member_kind(ShapeType type, size_t member)
{
    if (type == POLYGON || type == CURVE_POLYGON || type == TRIANGLE)
        return member == 0 ? OUTER_RING : INNER_RING;
    return type == COMPOUND_CURVE ? SAME_PATH : type == MULTI_CURVE ? CURVED_PATH : LINE_PATH;
}

void add_point(Geometry *geometry, Point point)
{
    RESERVE(geometry->points, geometry->point_capacity, geometry->point_count + 1);
    geometry->points[geometry->point_count++] = point;
    geometry->paths[geometry->path_count - 1].count++;
}

void geometry_clear(Geometry *geometry)
{
    geometry->point_count = geometry->path_count = geometry->srid = 0;
}

void geometry_free(Geometry *geometry)
{
    FREE_ALL(geometry->points, geometry->paths);
    *geometry = (Geometry){0};
}

// A mass, and its moment about some origin.
typedef struct {
    double size;
    Point moment;
} Mass;

static void add_mass(Mass *mass, double size, Point at)
{
    mass->size += size;
    mass->moment = (Point){mass->moment.x + size * at.x, mass->moment.y + size * at.y};
}

// The shoelace formula, over triangles from the ring's first point. Either direction will do.
static void add_area(Mass *area, const Point *ring, size_t count, Point origin, double sign)
{
    Mass own = {0};
    for (size_t p = 2; p < count; p++) {
        const Point a = minus(ring[p - 1], *ring), b = minus(ring[p], *ring);
        add_mass(&own, (a.x * b.y - a.y * b.x) / 2, (Point){(a.x + b.x) / 3, (a.y + b.y) / 3});
    }
    const Point start = minus(*ring, origin);
    if (own.size != 0)
        add_mass(area, sign * fabs(own.size),
                 (Point){start.x + own.moment.x / own.size, start.y + own.moment.y / own.size});
}

Point centroid_of(const Geometry *geometry, bool is_in_degrees)
{
    if (geometry->point_count <= 1)
        return geometry->point_count ? *geometry->points : (Point){NAN, NAN};
    const Point first = *geometry->points;
    Mass area = {0}, length = {0}, dots = {0};
    for (const Path *path = geometry->paths; path < geometry->paths + geometry->path_count;
         path++) {
        if (path->count == 0)
            continue;
        const Point *points = geometry->points + path->first;
        const double turns =
            is_in_degrees ? round((middle_of(box_of_points(points, path->count)).x - first.x) / 360)
                          : 0;
        const Point origin = {first.x + 360 * turns, first.y};
        if (path->kind == OUTER_RING || path->kind == INNER_RING)
            add_area(&area, points, path->count, origin, path->kind == OUTER_RING ? 1 : -1);
        for (size_t p = 1; p < path->count; p++)
            add_mass(&length, length_of(minus(points[p], points[p - 1]), EUCLIDEAN),
                     minus(point_on((Segment){points[p - 1], points[p]}, 0.5), origin));
        add_mass(&dots, 1, minus(*points, origin));
    }
    const Mass mass = area.size > 1e-12 * length.size * length.size ? area
                      : length.size > 0                             ? length
                                                                    : dots;
    const Point center = {first.x + mass.moment.x / mass.size, first.y + mass.moment.y / mass.size};
    return (Point){is_in_degrees && fabs(center.x) > 180 ? remainder(center.x, 360) : center.x,
                   center.y};
}

// The EPSG's first block for such systems, and the later national ones of the USA, Japan, Italy and
// Australia. The block has some projected systems too, which their coordinates give away.
bool is_geographic(uint32_t srid)
{
    return (srid >= 4000 && srid < 5000) || srid == 6318 || srid == 6668 || srid == 6706 ||
           srid == 7844;
}
