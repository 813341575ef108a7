#include "snapping.h"

#include "base/dictionary.h"
#include "base/pipeline.h"
#include "base/sort.h"

enum { PLACES_PER_JOB = 256 };

typedef struct {
    const Streets *streets;
    Net boxes;       // each of its segments is the diagonal of a street's box
    size_t *numbers; // of those streets
    Snap *snaps;
} Snapper;

// Near one place, the Earth is flat.
typedef struct {
    Point place;
    double x_scale;
    double least; // squared distance
    size_t street;
    Spot spot;
} Query;

static Point seen_from(const Query *query, Point point)
{
    return (Point){(point.x - query->place.x) * query->x_scale, point.y - query->place.y};
}

static void try_street(const Streets *streets, size_t number, Query *query)
{
    const Street *street = &streets->streets[number];
    for (size_t s = street->first; s < street->first + street->count; s++) {
        const Segment road = unwrapped(&streets->frame, streets->roads->segments[s]),
                      seen = {seen_from(query, road.from), seen_from(query, road.to)};
        const double position = foot_on(seen, (Point){0, 0});
        const Point way = point_on(seen, position);
        if (dot(way, way) < query->least ||
            (dot(way, way) == query->least && s < query->spot.segment))
            *query = (Query){query->place, query->x_scale, dot(way, way), number, {s, position, 0}};
    }
}

static double squared_gap(const Query *query, Box box)
{
    const Point gap =
        gap_to((Box){seen_from(query, box.low), seen_from(query, box.high)}, (Point){0, 0});
    return dot(gap, gap);
}

static void search_boxes(const Snapper *snapper, size_t node, Query *query)
{
    const BoxNode *nodes = snapper->boxes.box_nodes;
    if (squared_gap(query, nodes[node].box) > query->least)
        return;
    if (nodes[node].second == 0) {
        try_street(snapper->streets, snapper->numbers[nodes[node].segment], query);
        return;
    }
    const size_t children[] = {node + 1, nodes[node].second};
    const bool nearer =
        squared_gap(query, nodes[children[1]].box) < squared_gap(query, nodes[children[0]].box);
    search_boxes(snapper, children[nearer], query);
    search_boxes(snapper, children[!nearer], query);
}

static void snap_some(void *context, size_t begin, size_t end)
{
    static const double TURNS[] = {0, -360, 360};
    const Snapper *snapper = context;
    const Streets *streets = snapper->streets;
    for (Snap *snap = snapper->snaps + begin; snap < snapper->snaps + end; snap++) {
        Query query = {snap->place, fabs(parallel_scale(&streets->frame, snap->place)), INFINITY,
                       NONE, NOWHERE};
        for (size_t t = 0; t < (streets->frame.is_in_degrees ? LENGTH(TURNS) : 1); t++) {
            query.place.x = snap->place.x + TURNS[t];
            search_boxes(snapper, 0, &query);
        }
        snap->point = point_on_road(&streets->frame, streets->roads->segments[query.spot.segment],
                                    query.spot.position);
        snap->street = query.street;
        snap->length = length_until(streets, &streets->streets[query.street], query.spot.segment,
                                    query.spot.position);
        snap->off_road = straight_distance(&streets->frame, (Segment){snap->place, snap->point});
    }
}

static Segment diagonal_of(const Streets *streets, const Street *street)
{
    Box box = EMPTY_BOX;
    for (size_t s = street->first; s < street->first + street->count; s++) {
        const Segment road = unwrapped(&streets->frame, streets->roads->segments[s]);
        box = box_with(box_with(box, road.from), road.to);
    }
    return (Segment){box.low, box.high};
}

Snap *snap_places(const Streets *streets, const Point *places, size_t count, size_t threads)
{
    Snapper snapper = {.streets = streets, .numbers = NEW(size_t, streets->count)};
    Segment *diagonals = NEW(Segment, streets->count);
    size_t usable = 0;
    for (size_t s = 0; s < streets->count; s++) {
        const Street *street = &streets->streets[s];
        if (street->is_detached || streets->roads->passages[street->first].is_ferry)
            continue;
        diagonals[usable] = diagonal_of(streets, street);
        snapper.numbers[usable++] = s;
    }
    if (usable == 0) {
        FREE_ALL(diagonals, snapper.numbers);
        return NULL;
    }
    snapper.boxes = new_net(diagonals, usable, EUCLIDEAN);
    snapper.snaps = NEW(Snap, count);
    for (size_t p = 0; p < count; p++)
        snapper.snaps[p].place = places[p];
    parallel_for(count, PLACES_PER_JOB, threads, snap_some, &snapper);
    net_free(&snapper.boxes);
    free(snapper.numbers);
    return snapper.snaps;
}

typedef struct {
    const Streets *streets;
    const Snap *snaps;
    size_t *node_of; // each snap
    Point *positions;
    Edge *edges;
    size_t node_count, edge_count;
} Cutter;

static uint32_t add_node(Cutter *cutter, Point position)
{
    cutter->positions[cutter->node_count] = position;
    return (uint32_t)cutter->node_count++;
}

// A snap at either end is at that junction, from which one-way streets lead anywhere.
static void cut_street(Cutter *cutter, const Street *street, Ranked *cuts, size_t count)
{
    const Streets *streets = cutter->streets;
    uint32_t node = street->ends.from;
    Progress progress = {0};
    sort_ranked(cuts, count);
    for (const Ranked *cut = cuts; cut < cuts + count; cut++) {
        if (cut->key > progress.length && cut->key < street->whole.length) {
            const Ends ends = {node, add_node(cutter, cutter->snaps[cut->index].point)};
            const Progress next = progress_at(streets, street, cut->key);
            cutter->edges[cutter->edge_count++] =
                edge_between(streets, street, ends, progress, next);
            node = ends.to;
            progress = next;
        }
        cutter->node_of[cut->index] = cut->key > progress.length ? street->ends.to : node;
    }
    cutter->edges[cutter->edge_count++] =
        edge_between(streets, street, (Ends){node, street->ends.to}, progress, street->whole);
}

static void cut_streets(Cutter *cutter, size_t count)
{
    const Streets *streets = cutter->streets;
    for (size_t p = 0; p < count; p++)
        cutter->node_of[p] = cutter->snaps[p].street;
    Buckets by_street = buckets_of(cutter->node_of, count, streets->count);
    Ranked *cuts = NEW(Ranked, count);
    for (size_t m = 0; m < count; m++)
        cuts[m] = (Ranked){cutter->snaps[by_street.members[m]].length, by_street.members[m]};
    for (size_t s = 0; s < streets->count; s++)
        cut_street(cutter, &streets->streets[s], cuts + by_street.starts[s],
                   bucket_size(&by_street, s));
    buckets_free(&by_street);
    free(cuts);
}

// The walk to the street is an edge too.
static void add_walks(Cutter *cutter, size_t count)
{
    const size_t first = cutter->node_count;
    Dictionary places = {0};
    for (size_t p = 0; p < count; p++) {
        const Snap *snap = &cutter->snaps[p];
        const size_t node = first + number_point(&places, snap->place);
        const double cost = cost_of_walk(cutter->streets, snap->off_road);
        if (node == cutter->node_count)
            cutter->edges[cutter->edge_count++] =
                (Edge){(uint32_t)cutter->node_of[p], add_node(cutter, snap->point), cost, cost};
        cutter->node_of[p] = node;
    }
    dictionary_free(&places);
}

Trips trips_between(const Streets *streets, const Snap *snaps, size_t count, size_t sources,
                    size_t targets)
{
    Cutter cutter = {streets,
                     snaps,
                     NEW(size_t, count),
                     NEW(Point, streets->junction_count + 2 * count),
                     NEW(Edge, streets->count + 2 * count),
                     streets->junction_count,
                     0};
    COPY(cutter.positions, streets->junctions, streets->junction_count);
    cut_streets(&cutter, count);
    add_walks(&cutter, count);
    const Trips trips = {graph_of(cutter.edges, cutter.edge_count, cutter.node_count),
                         cutter.positions,
                         {CLONE(cutter.node_of, sources), sources},
                         {CLONE(cutter.node_of + (count - targets), targets), targets}};
    FREE_ALL(cutter.node_of, cutter.edges);
    return trips;
}
