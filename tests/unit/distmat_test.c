// Shortest paths agree with Floyd and Warshall's.
#include "../../src/distmat/roads.h"
#include "expect.h"
#include "rng.h"

#include <math.h>

enum { TRIALS = 300, NODES = 14, MOST_EDGES = 50 };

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
    for (size_t trial = 0; trial < TRIALS; trial++) {
        const bool directed = trial % 2;
        const size_t count = rng_below(&rng, MOST_EDGES);
        Pair edges[MOST_EDGES];
        double expected[NODES][NODES], found[NODES];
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
        Roads roads = roads_of(edges, count, NODES, directed);
        for (size_t i = 0; i < NODES; i++) {
            shortest_paths(&roads, i, found);
            for (size_t j = 0; j < NODES; j++)
                EXPECT(found[j] == expected[i][j], "trial %zu, from %zu to %zu", trial, i, j);
        }
        roads_free(&roads);
    }
    return EXIT_SUCCESS;
}
