// Routes between places on random nets agree with a plain Dijkstra over all segments.
#include "base/rng.h"
#include "expect.h"
#include "geo/roads/snapping.h"

enum { TRIALS = 200, NODES = 50, SEGMENTS = 75, PLACES = 24 };

typedef struct {
    Segment segments[SEGMENTS];
    Passage passages[SEGMENTS];
    Ends ends[SEGMENTS];
    Point places[PLACES];
    bool is_time;
} Town;

static Point draw_point(Rng *rng)
{
    const double x = 1000 * rng_unit(rng);
    return (Point){x, 1000 * rng_unit(rng)};
}

// A ring, which keeps it in one piece, and chords. A third of all are one-way.
static void draw_town(Rng *rng, Town *town)
{
    Point nodes[NODES];
    for (size_t n = 0; n < NODES; n++)
        nodes[n] = draw_point(rng);
    for (size_t s = 0; s < SEGMENTS; s++) {
        const size_t from = s < NODES ? s : rng_below(rng, NODES / 3),
                     to = (from + 1 + (s < NODES ? 0 : rng_below(rng, NODES / 3))) % NODES;
        town->ends[s] = (Ends){(uint32_t)from, (uint32_t)to};
        town->segments[s] = (Segment){nodes[from], nodes[to]};
        town->passages[s].forward = 10 + 50 * rng_unit(rng);
        town->passages[s].backward = rng_chance(rng, 0.3) ? 0 : 10 + 50 * rng_unit(rng);
    }
    for (size_t p = 0; p < PLACES; p++)
        town->places[p] = p % 6 == 0 ? nodes[rng_below(rng, NODES)]
                          : p == 1   ? town->places[0]
                                     : draw_point(rng);
    town->is_time = rng_chance(rng, 0.5);
}

static double distance(Point a, Point b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

static Spot nearest_spot(const Town *town, Point place, double *off_road)
{
    Spot nearest = NOWHERE;
    *off_road = INFINITY;
    for (size_t s = 0; s < SEGMENTS; s++) {
        const Spot spot = {s, foot_on(town->segments[s], place), 0};
        const double gap = distance(place, point_on(town->segments[s], spot.position));
        nearest = gap < *off_road ? spot : nearest;
        *off_road = fmin(*off_road, gap);
    }
    return nearest;
}

// From one position on the segment to another.
static double cost_along(const Town *town, size_t s, double from, double to)
{
    const double speed = to > from ? town->passages[s].forward : town->passages[s].backward;
    const double length = fabs(to - from) * distance(town->segments[s].from, town->segments[s].to);
    return from == to ? 0 : speed == 0 ? INFINITY : length / (town->is_time ? speed : 1);
}

static void leave_spot(const Town *town, Spot spot, double so_far, double *costs)
{
    const Ends ends = town->ends[spot.segment];
    costs[ends.from] =
        fmin(costs[ends.from], so_far + cost_along(town, spot.segment, spot.position, 0));
    costs[ends.to] =
        fmin(costs[ends.to], so_far + cost_along(town, spot.segment, spot.position, 1));
}

static void plain_dijkstra(const Town *town, Spot start, double *costs)
{
    bool is_settled[NODES] = {0};
    for (size_t n = 0; n < NODES; n++)
        costs[n] = INFINITY;
    leave_spot(town, start, 0, costs);
    for (size_t round = 0; round < NODES; round++) {
        size_t next = NONE;
        for (size_t n = 0; n < NODES; n++)
            next = !is_settled[n] && (next == NONE || costs[n] < costs[next]) ? n : next;
        is_settled[next] = true;
        for (size_t s = 0; s < SEGMENTS; s++)
            if (town->ends[s].from == next || town->ends[s].to == next)
                leave_spot(town, (Spot){s, town->ends[s].to == next, 0}, costs[next], costs);
    }
}

static double expected_cost(const Town *town, Point from, Point to)
{
    double walks[2], costs[NODES];
    const Spot start = nearest_spot(town, from, walks), end = nearest_spot(town, to, walks + 1);
    plain_dijkstra(town, start, costs);
    const Ends ends = town->ends[end.segment];
    double cost = fmin(costs[ends.from] + cost_along(town, end.segment, 0, end.position),
                       costs[ends.to] + cost_along(town, end.segment, 1, end.position));
    if (start.segment == end.segment)
        cost = fmin(cost, cost_along(town, end.segment, start.position, end.position));
    return distance(from, to) == 0
               ? 0
               : cost + (walks[0] + walks[1]) / (town->is_time ? WALKING_SPEED : 1);
}

// Among the first so many places.
static void find_costs(const Streets *streets, const Town *town, size_t count, double *costs)
{
    Snap *snaps = snap_places(streets, town->places, count, 1);
    const Trips trips = trips_between(streets, snaps, count, count, count);
    ManyToMany paths = new_many_to_many(&trips, 1);
    for (size_t first = 0; first < count; first += SOURCES)
        find_rows(&paths, 0, first, MIN(SOURCES, count - first), costs + first * count);
    many_to_many_free(&paths);
    trips_free(&trips);
    free(snaps);
}

static bool shares_a_line(const Town *town)
{
    for (size_t s = NODES; s < SEGMENTS; s++)
        for (size_t other = 0; other < s; other++)
            if (town->ends[s].from == town->ends[other].from &&
                town->ends[s].to == town->ends[other].to)
                return true;
    return false;
}

int main(void)
{
    Rng rng = rng_seeded(1);
    for (size_t trial = 0; trial < trial_count(TRIALS); trial++) {
        Town town = {0};
        // Of two segments on one line, rounding would decide which is nearer.
        do
            draw_town(&rng, &town);
        while (shares_a_line(&town));
        const Roads roads = {.segments = town.segments,
                             .count = SEGMENTS,
                             .passages = town.passages,
                             .ends = town.ends,
                             .node_count = NODES};
        const Streets streets =
            lay_streets(&roads, (Frame){.metric = EUCLIDEAN}, (RouteCost){town.is_time, 1});
        double all[PLACES * PLACES], few[4 * 4];
        find_costs(&streets, &town, PLACES, all);
        find_costs(&streets, &town, 4, few);
        for (size_t cell = 0; cell < LENGTH(all); cell++) {
            const double expected =
                expected_cost(&town, town.places[cell / PLACES], town.places[cell % PLACES]);
            EXPECT(fabs(all[cell] - expected) <= 1e-8, "trial %zu, cell %zu: %g, not %g", trial,
                   cell, all[cell], expected);
        }
        for (size_t cell = 0; cell < LENGTH(few); cell++)
            EXPECT(few[cell] == all[cell / 4 * PLACES + cell % 4],
                   "trial %zu: other places change a route", trial);
        streets_free(&streets);
    }
}
