// Shortest paths agree with Floyd and Warshall's, by every method and from either side.
#include "base/rng.h"
#include "expect.h"
#include "geo/paths/many_to_many.h"

#include <math.h>

enum { TRIALS = 300, NODES = 61, MOST_EDGES = 1200, MOST_ENDS = 90 };

static void close_under_paths(double lengths[NODES][NODES])
{
    for (size_t via = 0; via < NODES; via++)
        for (size_t i = 0; i < NODES; i++)
            for (size_t j = 0; j < NODES; j++)
                lengths[i][j] = fmin(lengths[i][j], lengths[i][via] + lengths[via][j]);
}

static Nodes draw_nodes(Rng *rng)
{
    const Nodes drawn = {NEW(size_t, MOST_ENDS), rng_below(rng, MOST_ENDS)};
    for (size_t n = 0; n < drawn.count; n++)
        drawn.nodes[n] = rng_below(rng, NODES);
    return drawn;
}

static Trips draw_trips(Rng *rng, size_t trial, double expected[NODES][NODES])
{
    const size_t count = rng_below(rng, trial % 4 < 2 ? MOST_EDGES : 3 * NODES);
    Edge edges[MOST_EDGES];
    for (size_t i = 0; i < NODES; i++)
        for (size_t j = 0; j < NODES; j++)
            expected[i][j] = i == j ? 0 : INFINITY;
    for (Edge *edge = edges; edge < edges + count; edge++) {
        edge->from = (uint32_t)rng_below(rng, NODES);
        edge->to = (uint32_t)rng_below(rng, NODES);
        edge->there = (double)rng_below(rng, 20);
        edge->back = trial % 2 ? INFINITY : (double)rng_below(rng, 20);
        expected[edge->from][edge->to] = fmin(expected[edge->from][edge->to], edge->there);
        expected[edge->to][edge->from] = fmin(expected[edge->to][edge->from], edge->back);
    }
    close_under_paths(expected);
    Trips trips = {.graph = graph_of(edges, count, NODES),
                   .positions = trial % 3 ? NEW(Point, NODES) : NULL};
    for (size_t node = 0; trips.positions && node < NODES; node++) {
        trips.positions[node].x = (double)rng_below(rng, 9);
        trips.positions[node].y = (double)rng_below(rng, 9);
    }
    trips.sources = draw_nodes(rng);
    trips.targets = draw_nodes(rng);
    return trips;
}

int main(void)
{
    Rng rng = rng_seeded(1);
    bool was_tried[2][2] = {0};
    for (size_t trial = 0; trial < TRIALS; trial++) {
        double expected[NODES][NODES], found[SOURCES * MOST_ENDS];
        const Trips trips = draw_trips(&rng, trial, expected);
        ManyToMany paths = new_many_to_many(&trips, 1 + trial % 3);
        was_tried[paths.is_backward][paths.hierarchy.ranks != NULL] = true;
        EXPECT(prepare_rows(&paths, 0) == trips.sources.count, "trial %zu", trial);
        for (size_t s = 0; s < trips.sources.count; s++) {
            if (s % SOURCES == 0)
                find_rows(&paths, 0, s, MIN(SOURCES, trips.sources.count - s), found);
            for (size_t t = 0; t < trips.targets.count; t++)
                EXPECT(found[s % SOURCES * trips.targets.count + t] ==
                           expected[trips.sources.nodes[s]][trips.targets.nodes[t]],
                       "trial %zu, from %zu to %zu", trial, s, t);
        }
        many_to_many_free(&paths);
        trips_free(&trips);
    }
    EXPECT(!memchr(was_tried, false, sizeof was_tried), "one of the methods was never tried");
    return EXIT_SUCCESS;
}
