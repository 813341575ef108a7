#include "adjacency.h"

#include "base/dictionary.h"
#include "base/memory.h"
#include "net.h"

// Points are on one line if they are this near to it, as a share of the coordinates.
static const double ROUNDING = 1e-13;

bool add_outlines(Outlines *outlines, const Geometry *geometry, size_t owner)
{
    const size_t before = outlines->count;
    for (const Path *path = geometry->paths; path < geometry->paths + geometry->path_count; path++)
        for (size_t p = 0;
             (path->kind == OUTER_RING || path->kind == INNER_RING) && p < path->count; p++) {
            const Point a = geometry->points[path->first + p],
                        b = geometry->points[path->first + (p + 1) % path->count];
            if (a.x == b.x && a.y == b.y)
                continue;
            RESERVE(outlines->segments, outlines->segment_capacity, outlines->count + 1);
            RESERVE(outlines->owners, outlines->owner_capacity, outlines->count + 1);
            const bool is_in_order = a.x < b.x || (a.x == b.x && a.y < b.y);
            outlines->segments[outlines->count] =
                (Segment){is_in_order ? a : b, is_in_order ? b : a};
            outlines->owners[outlines->count++] = owner;
        }
    return outlines->count > before;
}

typedef struct {
    size_t *owners, count, capacity;
} Adjacent;

static void add_pair(Adjacent *adjacent, size_t a, size_t b)
{
    RESERVE(adjacent->owners, adjacent->capacity, adjacent->count + 2);
    if (a == b || (adjacent->count > 0 && adjacent->owners[adjacent->count - 2] == a &&
                   adjacent->owners[adjacent->count - 1] == b))
        return;
    adjacent->owners[adjacent->count++] = a;
    adjacent->owners[adjacent->count++] = b;
}

// Most borders have the same points on both sides. Only the other segments stay.
static void pair_equal_segments(Outlines *outlines, Adjacent *adjacent)
{
    Dictionary seen = {0};
    size_t *firsts = NEW(size_t, outlines->count), kept = 0;
    bool *is_paired = NEW(bool, outlines->count);
    for (size_t s = 0; s < outlines->count; s++) {
        const size_t known = seen.count,
                     number = dictionary_add(
                         &seen, (Text){(const char *)&outlines->segments[s], sizeof(Segment)});
        firsts[number] = number == known ? s : firsts[number];
        if (outlines->owners[firsts[number]] == outlines->owners[s])
            continue;
        is_paired[s] = is_paired[firsts[number]] = true;
        add_pair(adjacent, outlines->owners[firsts[number]], outlines->owners[s]);
    }
    for (size_t s = 0; s < outlines->count; s++) {
        outlines->segments[kept] = outlines->segments[s];
        outlines->owners[kept] = outlines->owners[s];
        kept += !is_paired[s];
    }
    outlines->count = kept;
    dictionary_free(&seen);
    FREE_ALL(firsts, is_paired);
}

// Whether the second lies on the line of the first, and covers some of it.
static bool overlaps(Segment segment, Segment other, double tolerance)
{
    const Point way = minus(segment.to, segment.from), across = {-way.y, way.x},
                a = minus(other.from, segment.from), b = minus(other.to, segment.from);
    const double margin = tolerance * length_of(way, EUCLIDEAN);
    return fabs(dot(a, across)) <= margin && fabs(dot(b, across)) <= margin &&
           fmin(fmax(dot(a, way), dot(b, way)), dot(way, way)) -
                   fmax(fmin(dot(a, way), dot(b, way)), 0) >
               100 * margin;
}

static void pair_overlaps(const Net *net, const size_t *owners, size_t segment, size_t node,
                          Adjacent *adjacent)
{
    const Segment own = net->segments[segment];
    const BoxNode *box = &net->box_nodes[node];
    const double tolerance =
        ROUNDING * (length_of(own.from, MANHATTAN) + length_of(own.to, MANHATTAN));
    if (length_of(gap_between(box_around(own), box->box), MANHATTAN) > tolerance)
        return;
    if (box->second) {
        pair_overlaps(net, owners, segment, node + 1, adjacent);
        pair_overlaps(net, owners, segment, box->second, adjacent);
    } else if (overlaps(own, net->segments[box->segment], tolerance)) {
        add_pair(adjacent, owners[segment], owners[box->segment]);
    }
}

size_t *find_adjacent(Outlines *outlines, size_t *pair_count)
{
    Adjacent adjacent = {0};
    pair_equal_segments(outlines, &adjacent);
    Net net = outlines->count ? new_net(outlines->segments, outlines->count, EUCLIDEAN)
                              : (Net){.segments = outlines->segments};
    for (size_t s = 0; s < outlines->count; s++)
        pair_overlaps(&net, outlines->owners, s, 0, &adjacent);
    net_free(&net);
    free(outlines->owners);
    *pair_count = adjacent.count / 2;
    return adjacent.owners;
}
