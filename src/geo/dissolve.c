#include "dissolve.h"

#include "base/dictionary.h"
#include "base/memory.h"
#include "base/sort.h"

typedef struct {
    size_t from, to; // corners
    size_t uses;     // less those of the opposite edge
} Edge;

typedef struct {
    Dictionary corners, keys; // of points, and of the edges' ends
    Edge *edges;
    size_t capacity;
} Mesh;

// The shoelace formula. It is positive for a ring that runs anticlockwise.
static double signed_area(const Point *ring, size_t count)
{
    double area = 0;
    for (size_t p = 2; p < count; p++) {
        const Point a = minus(ring[p - 1], *ring), b = minus(ring[p], *ring);
        area += (a.x * b.y - a.y * b.x) / 2;
    }
    return area;
}

static size_t corner_at(Mesh *mesh, Point point)
{
    const Point key = {point.x + 0.0, point.y + 0.0};
    return dictionary_add(&mesh->corners, (Text){(const char *)&key, sizeof key});
}

static Point point_of_corner(const Mesh *mesh, size_t corner)
{
    Point point;
    memcpy(&point, dictionary_text(&mesh->corners, corner).bytes, sizeof point);
    return point;
}

static void add_edge(Mesh *mesh, size_t from, size_t to)
{
    const size_t ends[] = {from, to, from}, size = 2 * sizeof *ends, known = mesh->keys.count,
                 opposite = dictionary_find(&mesh->keys, (Text){(const char *)(ends + 1), size});
    if (opposite != NONE && mesh->edges[opposite].uses > 0) {
        mesh->edges[opposite].uses--;
        return;
    }
    const size_t edge = dictionary_add(&mesh->keys, (Text){(const char *)ends, size});
    RESERVE(mesh->edges, mesh->capacity, edge + 1);
    mesh->edges[edge] = (Edge){from, to, edge == known ? 1 : mesh->edges[edge].uses + 1};
}

// With the inside on its left.
static void add_ring(Mesh *mesh, const Point *ring, size_t count, bool is_outer)
{
    const bool is_turned = (signed_area(ring, count) > 0) != is_outer;
    for (size_t p = 0, last = corner_at(mesh, ring[count - 1]); p < count; p++) {
        const size_t corner = corner_at(mesh, ring[p]);
        if (corner != last)
            add_edge(mesh, is_turned ? corner : last, is_turned ? last : corner);
        last = corner;
    }
}

// A loop with no area is left where one edge has met two.
static void add_loop(Geometry *loops, const Mesh *mesh, const size_t *corners, size_t count)
{
    Point *ring = NEW(Point, count + 1);
    for (size_t c = 0; c <= count; c++)
        ring[c] = point_of_corner(mesh, corners[c == count ? 0 : c]);
    const double area = signed_area(ring, count), size = size_of_box(box_of_points(ring, count));
    if (fabs(area) > 1e-9 * size * size) {
        begin_shape(loops, LINE_STRING, area > 0 ? OUTER_RING : INNER_RING);
        for (size_t c = 0; c <= count; c++)
            add_point(loops, ring[c]);
    }
    free(ring);
}

// As many edges leave a corner as come to it, so a walk ends only where it began. It gives off a
// loop whenever it meets itself.
static Geometry trace_loops(Mesh *mesh)
{
    const size_t corners = mesh->corners.count;
    size_t *origins = NEW(size_t, mesh->keys.count), *walk = NEW(size_t, corners),
           *steps = new_nones(corners);
    for (size_t e = 0; e < mesh->keys.count; e++)
        origins[e] = mesh->edges[e].from;
    Buckets exits = buckets_of(origins, mesh->keys.count, corners);
    size_t *next_exits = CLONE(exits.starts, corners);
    Geometry loops = {0};
    for (size_t first = 0; first < corners; first++) {
        walk[0] = first;
        steps[first] = 0;
        for (size_t at = first; next_exits[at] < exits.starts[at + 1];) {
            Edge *edge = &mesh->edges[exits.members[next_exits[at]]];
            if (edge->uses == 0) {
                next_exits[at]++;
                continue;
            }
            edge->uses--;
            const size_t length = steps[at] + 1, met = steps[edge->to];
            at = edge->to;
            if (met == NONE) {
                walk[length] = at;
                steps[at] = length;
                continue;
            }
            add_loop(&loops, mesh, walk + met, length - met);
            for (size_t s = met + 1; s < length; s++)
                steps[walk[s]] = NONE;
        }
        steps[first] = NONE;
    }
    FREE_ALL(origins, walk, steps, next_exits);
    buckets_free(&exits);
    return loops;
}

// By the number of edges that a ray crosses.
static bool encloses(const Point *ring, size_t count, Point point)
{
    bool is_inside = false;
    for (size_t p = 1; p < count; p++) {
        const Point a = ring[p - 1], b = ring[p];
        is_inside ^= (a.y > point.y) != (b.y > point.y) &&
                     point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x);
    }
    return is_inside;
}

// The least outer ring around it, or NONE.
static size_t ring_around(const Geometry *loops, const Box *boxes, const Path *hole)
{
    const Point *corners = loops->points + hole->first,
                probe = point_on((Segment){corners[0], corners[1]}, 0.5);
    size_t least = NONE;
    for (size_t p = 0; p < loops->path_count; p++) {
        const Path *ring = &loops->paths[p];
        if (ring->kind == OUTER_RING && length_of(gap_to(boxes[p], probe), MANHATTAN) == 0 &&
            (least == NONE || size_of_box(boxes[p]) < size_of_box(boxes[least])) &&
            encloses(loops->points + ring->first, ring->count, probe))
            least = p;
    }
    return least;
}

static void put_holes_after_their_rings(Geometry *loops)
{
    const size_t count = loops->path_count;
    Box *boxes = NEW(Box, count);
    for (size_t p = 0; p < count; p++)
        boxes[p] = box_of_points(loops->points + loops->paths[p].first, loops->paths[p].count);
    Ranked *order = NEW(Ranked, count);
    size_t kept = 0;
    for (size_t p = 0; p < count; p++) {
        const bool is_hole = loops->paths[p].kind == INNER_RING;
        const size_t ring = is_hole ? ring_around(loops, boxes, &loops->paths[p]) : p;
        if (ring != NONE)
            order[kept++] = (Ranked){(double)(2 * ring + is_hole), p};
    }
    sort_ranked(order, kept);
    Path *paths = NEW(Path, count);
    for (size_t p = 0; p < kept; p++)
        paths[p] = loops->paths[order[p].index];
    FREE_ALL(loops->paths, boxes, order);
    loops->paths = paths;
    loops->path_count = kept;
    loops->path_capacity = count;
}

Geometry dissolve(const Geometry *shapes, const size_t *chosen, size_t count)
{
    Mesh mesh = {0};
    for (size_t c = 0; c < count; c++) {
        const Geometry *shape = &shapes[chosen[c]];
        for (size_t p = 0; p < shape->path_count; p++)
            if (is_ring(&shape->paths[p]))
                add_ring(&mesh, shape->points + shape->paths[p].first, shape->paths[p].count,
                         shape->paths[p].kind == OUTER_RING);
    }
    Geometry loops = mesh.edges ? trace_loops(&mesh) : (Geometry){0};
    put_holes_after_their_rings(&loops);
    dictionary_free(&mesh.corners);
    dictionary_free(&mesh.keys);
    free(mesh.edges);
    return loops;
}
