// Shortest paths agree with Floyd and Warshall's.
#include "base/rng.h"
#include "expect.h"
#include "geo/contraction_hierarchy.h"

#include <math.h>

enum { TRIALS = 200, NODES = 61, MOST_EDGES = 1200 };

static void close_under_paths(double lengths[NODES][NODES])
{
    for (size_t via = 0; via < NODES; via++)
        for (size_t i = 0; i < NODES; i++)
            for (size_t j = 0; j < NODES; j++)
                lengths[i][j] = fmin(lengths[i][j], lengths[i][via] + lengths[via][j]);
}

int main(void)
{
    Rng rng = rng_seeded(1);
    size_t contracted = 0;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        const bool directed = trial % 2;
        const size_t count = rng_below(&rng, trial % 4 < 2 ? MOST_EDGES : 3 * NODES);
        Pair edges[MOST_EDGES];
        double expected[NODES][NODES], found[SOURCES * NODES];
        for (size_t i = 0; i < NODES; i++)
            for (size_t j = 0; j < NODES; j++)
                expected[i][j] = i == j ? 0 : INFINITY;
        for (size_t e = 0; e < count; e++) {
            const size_t a = rng_below(&rng, NODES), b = rng_below(&rng, NODES);
            edges[e] = (Pair){a, b, (double)rng_below(&rng, 20)};
            expected[a][b] = fmin(expected[a][b], edges[e].distance);
            expected[b][a] = directed ? expected[b][a] : expected[a][b];
        }
        close_under_paths(expected);
        Graph graph = graph_of(edges, count, NODES, directed);
        contracted += graph.contracted > 0;
        for (size_t i = 0; i < NODES; i++) {
            if (i % SOURCES == 0)
                shortest_paths(&graph, i, MIN(SOURCES, NODES - i), found);
            for (size_t j = 0; j < NODES; j++)
                EXPECT(found[i % SOURCES * NODES + j] == expected[i][j],
                       "trial %zu, from %zu to %zu", trial, i, j);
        }
        graph_free(&graph);
    }
    EXPECT(contracted > 0 && contracted < TRIALS, "one of the two methods was never tried");
    return EXIT_SUCCESS;
}
