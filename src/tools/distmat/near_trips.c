#include "near_trips.h"

enum { SAMPLE = 16 };

size_t offer_near_targets(const NearTrips *near, size_t row, Dijkstra *search, Choice *choice)
{
    size_t settled = 0;
    begin_dijkstra(search, near->trips->graph, near->trips->sources.nodes[row]);
    for (Ranked next = settle_next(search); next.index != NONE;
         next = settle_next(search), settled++) {
        adjust_distances(near->rule, row, &(Distances){.count = 1}, &next.key);
        if (next.key > choice->limit)
            break;
        for (size_t t = 0; t < bucket_size(&near->targets, next.index); t++)
            offer_rows(choice, bucket_members(&near->targets, next.index) + t, &next.key, 1);
        // Targets come in order of distance.
        if (choice->nearest && choice->count >= choice->nearest)
            choice->limit = MIN(choice->limit, next.key);
    }
    return settled;
}

NearTrips index_trips(const Trips *trips, const Distances *rule, Choice choice)
{
    const size_t rows = trips->sources.count, samples = MIN(rows, SAMPLE);
    // Weights can put far targets first, and only a finite limit keeps out those with no route.
    if (rule->pair_weight || isinf(choice.limit) || rows == 0)
        return (NearTrips){0};
    NearTrips near = {
        trips, rule,
        buckets_of(trips->targets.nodes, trips->targets.count, trips->graph.node_count)};
    Dijkstra search = {0};
    double spare = work_for_all(trips) / (double)rows * (double)samples +
                   (double)(samples * trips->targets.count) / 20;
    for (size_t s = 0; s < samples && spare >= 0; s++) {
        Choice trial = choice;
        spare -= (double)offer_near_targets(&near, s * rows / samples, &search, &trial);
    }
    dijkstra_free(&search);
    if (spare < 0)
        buckets_free(&near.targets);
    return spare < 0 ? (NearTrips){0} : near;
}
