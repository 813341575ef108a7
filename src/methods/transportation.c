#include "transportation.h"

#include "heap.h"

#include <math.h>

// The rows that could go from one group to another, by what that adds to their costs. Some may have
// left.
typedef struct {
    size_t head;
    Heap rows;
} Lane;

// A group; or the sink, to which each group passes its quota.
typedef struct {
    Lane *lanes;
    size_t lane_count, lane_capacity;
    bool has_lanes;
    size_t quota;
    int64_t excess;
    double dual, distance;
    size_t previous, row; // on the path
    size_t reached_in, settled_in;
} Station;

typedef struct {
    const Transportation *problem;
    uint32_t *group_of;
    Station *stations;
    Buckets members; // at first
    Heap heap;
    size_t *settled, settled_count, round;
    double work;
} Flow;

static void enter_lanes(Flow *flow, size_t row)
{
    const size_t width = flow->problem->width, group = flow->group_of[row];
    const Offer *offers = flow->problem->offers + row * width, *own = offers;
    Station *station = &flow->stations[group];
    for (const Offer *offer = offers; offer < offers + width; offer++)
        own =
            offer->group == group && (own->group != group || offer->cost < own->cost) ? offer : own;
    for (const Offer *offer = offers; offer < offers + width; offer++) {
        size_t l = 0;
        while (l < station->lane_count && station->lanes[l].head != offer->group)
            l++;
        if (offer->group == group || isinf(offer->cost))
            continue;
        RESERVE(station->lanes, station->lane_capacity, l + 1);
        if (l == station->lane_count)
            station->lanes[station->lane_count++] = (Lane){.head = offer->group};
        heap_push(&station->lanes[l].rows, (Ranked){offer->cost - own->cost, row});
    }
    flow->work += 20 * (double)width;
}

static void reach(Flow *flow, size_t from, size_t to, size_t row, double cost)
{
    Station *head = &flow->stations[to];
    const Station *tail = &flow->stations[from];
    const double distance = tail->distance + MAX(cost + head->dual - tail->dual, 0);
    flow->work += 6;
    if (head->reached_in == flow->round && distance >= head->distance)
        return;
    head->distance = distance;
    head->previous = from;
    head->row = row;
    head->reached_in = flow->round;
    heap_push(&flow->heap, (Ranked){distance, to});
}

static void expand(Flow *flow, size_t g)
{
    const Transportation *problem = flow->problem;
    Station *station = &flow->stations[g];
    const size_t sink = problem->groups;
    for (size_t other = 0; g == sink && other < sink; other++)
        if (flow->stations[other].quota > problem->least[other])
            reach(flow, sink, other, NONE, 0);
    if (g == sink)
        return;
    for (size_t m = 0; !station->has_lanes && m < bucket_size(&flow->members, g); m++)
        enter_lanes(flow, bucket_members(&flow->members, g)[m]);
    station->has_lanes = true;
    if (station->quota < problem->most[g])
        reach(flow, g, sink, NONE, 0);
    for (Lane *lane = station->lanes; lane < station->lanes + station->lane_count; lane++) {
        while (lane->rows.count > 0 && flow->group_of[lane->rows.items[1].index] != g)
            heap_pop(&lane->rows);
        if (lane->rows.count > 0)
            reach(flow, g, lane->head, lane->rows.items[1].index, lane->rows.items[1].key);
    }
}

// Returns the nearest station that lacks a row.
static size_t find_path(Flow *flow, size_t source)
{
    Station *stations = flow->stations;
    stations[source].reached_in = ++flow->round;
    stations[source].distance = 0;
    flow->heap.count = flow->settled_count = 0;
    for (size_t g = source;; g = heap_pop(&flow->heap).index) {
        if (stations[g].excess < 0)
            return g;
        if (stations[g].settled_in == flow->round)
            continue;
        stations[g].settled_in = flow->round;
        flow->settled[flow->settled_count++] = g;
        expand(flow, g);
    }
}

static void send_row(Flow *flow, size_t source)
{
    Station *stations = flow->stations;
    const size_t end = find_path(flow, source), sink = flow->problem->groups;
    for (const size_t *g = flow->settled; g < flow->settled + flow->settled_count; g++)
        stations[*g].dual += stations[end].distance - stations[*g].distance;
    for (size_t g = end; g != source; g = stations[g].previous) {
        stations[stations[g].previous].quota += g == sink;
        stations[g].quota -= stations[g].previous == sink;
        if (stations[g].row == NONE)
            continue;
        flow->group_of[stations[g].row] = (uint32_t)g;
        enter_lanes(flow, stations[g].row);
    }
    stations[source].excess--;
    stations[end].excess++;
}

// A group whose dual is above 0 must be full, and one whose dual is below must have its least.
static void follow_duals(Flow *flow)
{
    const Transportation *problem = flow->problem;
    size_t *choices = NEW(size_t, problem->rows);
    for (size_t row = 0; row < problem->rows; row++) {
        const Offer *first = problem->offers + row * problem->width, *best = first;
        for (const Offer *offer = first + 1; offer < first + problem->width; offer++)
            best = offer->cost + problem->duals[offer->group] <
                           best->cost + problem->duals[best->group]
                       ? offer
                       : best;
        choices[row] = flow->group_of[row] = best->group;
    }
    flow->members = buckets_of(choices, problem->rows, problem->groups);
    flow->stations[problem->groups].excess = -(int64_t)problem->rows;
    for (size_t g = 0; g < problem->groups; g++) {
        const size_t size = bucket_size(&flow->members, g);
        const double dual = problem->duals[g];
        const size_t quota = dual > 0   ? problem->most[g]
                             : dual < 0 ? problem->least[g]
                                        : CLAMP(size, problem->least[g], problem->most[g]);
        flow->stations[g] =
            (Station){.quota = quota, .excess = (int64_t)size - (int64_t)quota, .dual = dual};
        flow->stations[problem->groups].excess += (int64_t)quota;
    }
    flow->work += 2 * (double)(problem->rows * (problem->width + 3));
    free(choices);
}

double solve_transportation(const Transportation *problem, uint32_t *group_of)
{
    const size_t sink = problem->groups;
    Flow flow = {
        .problem = problem, .stations = NEW(Station, sink + 1), .settled = NEW(size_t, sink + 1)};
    flow.group_of = group_of;
    follow_duals(&flow);
    for (size_t g = 0; g <= sink; g++)
        while (flow.stations[g].excess > 0)
            send_row(&flow, g);
    for (size_t g = 0; g < sink; g++) {
        const Station *station = &flow.stations[g];
        const bool is_free =
            station->quota > problem->least[g] && station->quota < problem->most[g];
        problem->duals[g] = is_free ? 0 : station->dual - flow.stations[sink].dual;
        for (size_t l = 0; l < station->lane_count; l++)
            free(station->lanes[l].rows.items);
        free(station->lanes);
    }
    buckets_free(&flow.members);
    FREE_ALL(flow.stations, flow.settled, flow.heap.items);
    return flow.work;
}
