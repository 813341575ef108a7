#include "routes.h"

#include "base/message.h"
#include "driver/nets/mismatch.h"
#include "driver/nets/netfile.h"
#include "driver/places/pairs.h"
#include "driver/places/side_distances.h"
#include "geo/roads/snapping.h"
#include "table/ids.h"
#include "table/missing.h"

// In metres, which flat coordinates are taken to be.
static const double FAR_OFF_ROAD = 500;
// A net whose largest piece has less of its length looks wrong.
static const double WHOLE_NET = 0.8;

static bool is_time(Unit unit)
{
    return unit == MINUTES || unit == SECONDS;
}

// Flat coordinates keep their own unit, unless one is asked for.
static double per_metre(Unit unit, bool is_in_degrees)
{
    return unit || is_in_degrees
               ? earth_radius(is_time(unit) ? KILOMETRES : unit) / earth_radius(METRES)
               : 1;
}

static RouteCost cost_in(Unit unit, bool is_in_degrees)
{
    return (RouteCost){is_time(unit), per_metre(unit, is_in_degrees) * (unit == MINUTES   ? 60
                                                                        : unit == SECONDS ? 3600
                                                                                          : 1)};
}

static void read_sides(Side *from, Side *to, DistanceOptions options)
{
    options.unit = NO_UNIT;
    options.is_for_net = true;
    read_two_point_sets(from->table, from == to ? NULL : to->table, &options, &from->places,
                        &to->places);
    const Axes *axes = &from->places.axes;
    if (axes->kind == PLAIN_AXES && axes->count != 2)
        die("%s: places on a net need two coordinates; name them with --columns X,Y",
            from->table->header.file);
    drop_left_out_places(from->table, &from->places);
    if (to != from)
        drop_left_out_places(to->table, &to->places);
}

static void take_points(const Side *side, const Frame *frame, const Roads *roads, Point *points)
{
    for (size_t row = 0; row < side->table->rows; row++) {
        const Point point = point_among(&side->places.distances.points, row);
        points[row] = frame->is_in_degrees ? (Point){point.y, point.x} : point;
    }
    if (side->table->rows > 0)
        check_coordinates(frame, points, side->table->rows, side->table->header.file, "places",
                          roads);
}

static void warn_of_long_walks(const Side *side, const Snap *snaps, bool is_in_degrees)
{
    Table *table = side->table;
    size_t count = 0, farthest = 0;
    for (size_t row = 0; row < table->rows; row++) {
        count += snaps[row].off_road > FAR_OFF_ROAD;
        farthest = snaps[row].off_road > snaps[farthest].off_road ? row : farthest;
    }
    Scratch scratch;
    const char *unit = is_in_degrees ? " m" : "";
    if (count > 0)
        warn("%s:%zu: \"%.*s\" is %.0f%s from the nearest usable road; %zu place%s over %.0f%s off "
             "the net",
             table->header.file, table->lines[farthest],
             SHOWN(row_id(table, id_column(table), farthest, &scratch)), snaps[farthest].off_road,
             unit, count, count == 1 ? " is" : "s are", FAR_OFF_ROAD, unit);
}

// The snaps are of the one side, and then of the other.
static void warn_of_pieces(const Streets *streets, const Snap *snaps, size_t count,
                           const Side *from, const Side *to)
{
    bool *has_place = NEW(bool, streets->junction_count);
    size_t pieces = 0, stray = 0;
    for (size_t p = 0; p < count; p++) {
        const size_t piece = streets->piece_of[streets->streets[snaps[p].street].ends.from];
        stray = pieces == 1 && !has_place[piece] ? p : stray;
        pieces += !has_place[piece];
        has_place[piece] = true;
    }
    free(has_place);
    Table *other = (stray < from->table->rows ? from : to)->table;
    Scratch ids[2];
    if (pieces > 1)
        warn("%s: the places lie on %zu pieces of the net; there is no round trip between \"%.*s\" "
             "and \"%.*s\"",
             streets->roads->file, pieces,
             SHOWN(row_id(from->table, id_column(from->table), 0, ids)),
             SHOWN(row_id(other, id_column(other),
                          stray - (stray < from->table->rows ? 0 : from->table->rows), ids + 1)));
    if (!streets->has_ways_back)
        warn("%s: most of the net is one-way with no way back, so distances may be inf",
             streets->roads->file);
    if (streets->loose_pieces > 1)
        (streets->largest_share < WHOLE_NET ? warn : inform)(
            "%s: the net is in %zu pieces, and the largest has %.0f%% of its length; lines join "
            "only where they share a point",
            streets->roads->file, streets->loose_pieces, floor(100 * streets->largest_share));
}

Trips trips_on_net(Side *from, Side *to, NetOptions net, const DistanceOptions *options,
                   size_t threads)
{
    read_sides(from, to, *options);
    const Roads roads =
        read_roads(net.path, from->table->header.options,
                   (NetUse){net.travel ? net.travel : BY_CAR, true, is_time(options->unit)});
    const Frame frame = {.metric = EUCLIDEAN,
                         .is_in_degrees = from->places.axes.kind == DEGREES,
                         .never_wraps = roads.never_wraps,
                         .radius = earth_radius(METRES)};
    const size_t sources = from->table->rows, targets = to->table->rows,
                 count = sources + (to == from ? 0 : targets);
    Point *places = NEW(Point, count);
    take_points(from, &frame, &roads, places);
    if (to != from)
        take_points(to, &frame, &roads, places + sources);
    if (options->unit && !frame.is_in_degrees)
        inform("%s: for --unit, flat coordinates are metres", roads.file);

    const Streets streets = lay_streets(&roads, frame, cost_in(options->unit, frame.is_in_degrees));
    Snap *snaps = snap_places(&streets, places, count, threads);
    if (!snaps)
        die("%s: the net has only ferries and fragments", roads.file);
    warn_of_pieces(&streets, snaps, count, from, to);
    warn_of_long_walks(from, snaps, frame.is_in_degrees);
    if (to != from)
        warn_of_long_walks(to, snaps + sources, frame.is_in_degrees);
    from->off_road = NEW(double, sources);
    for (size_t row = 0; row < sources; row++)
        from->off_road[row] = nearbyint(1e6 * snaps[row].off_road) / 1e6 *
                              per_metre(options->unit, frame.is_in_degrees);

    const Trips trips = trips_between(&streets, snaps, count, sources, targets);
    streets_free(&streets);
    roads_free(&roads);
    FREE_ALL(places, snaps);
    return trips;
}

// An edge with no route is none.
static Graph take_graph(Table *table, const DistanceOptions *options, bool is_directed)
{
    Pairs pairs = read_pairs(table, options, NULL);
    Edge *edges = NEW(Edge, pairs.count);
    for (size_t e = 0; e < pairs.count; e++)
        edges[e] =
            (Edge){(uint32_t)pairs.pairs[e].from, (uint32_t)pairs.pairs[e].to,
                   pairs.pairs[e].distance, is_directed ? INFINITY : pairs.pairs[e].distance};
    const Graph graph = graph_of(edges, pairs.count, pairs.places.rows);
    pairs_free(&pairs);
    table_free(table);
    *table = pairs.places;
    free(edges);
    return graph;
}

static size_t *nodes_named_by(Side *side, Table *nodes, const DistanceOptions *options)
{
    Dictionary ids = distinct_ids(nodes, id_column(nodes));
    size_t *numbers = join_to_side(side->table, &ids, nodes->header.file), count = 0;
    for (size_t row = 0; row < side->table->rows; row++)
        if (!is_left_out(side->table, row))
            numbers[count++] = numbers[row];
    dictionary_free(&ids);
    warn_of_left_out(side->table);
    table_drop_left_out(side->table);
    side->places = given_places(side->table, options, (Matrix){0});
    return numbers;
}

Trips trips_on_edges(Side *from, Side *to, const DistanceOptions *options, bool is_directed)
{
    const Graph graph = take_graph(from->table, options, is_directed);
    from->places = given_places(from->table, options, (Matrix){0});
    size_t *targets =
        to == from ? new_sequence(graph.node_count) : nodes_named_by(to, from->table, options);
    return (Trips){graph,
                   NULL,
                   {new_sequence(graph.node_count), graph.node_count},
                   {targets, to->table->rows}};
}
