#include "streets.h"

#include "base/sort.h"
#include "geo/paths/components.h"

// Longer streets are cut, so that their boxes stay small.
enum { LONGEST_STREET = 32, GRAIN_BITS = 49 };

// A piece is a fragment if it has less than this share of the largest one's length, and fewer
// segments than that.
static const double FRAGMENT_SHARE = 0.5, FRAGMENT_SEGMENTS = 2000;

static double in_grains(double value, double grain)
{
    return nearbyint(value / grain) * grain;
}

static double length_of_segment(const Streets *streets, size_t segment)
{
    return straight_distance(&streets->frame, streets->roads->segments[segment]);
}

static double cost_at_speed(const Streets *streets, double length, double speed)
{
    return speed == 0 ? 0 : streets->cost.factor * length / (streets->cost.is_time ? speed : 1);
}

double cost_of_walk(const Streets *streets, double length)
{
    return in_grains(cost_at_speed(streets, length, WALKING_SPEED), streets->cost_grain);
}

double length_until(const Streets *streets, const Street *street, size_t segment, double position)
{
    double length =
        in_grains(position * length_of_segment(streets, segment), streets->length_grain);
    for (size_t s = street->first; s < segment; s++)
        length += in_grains(length_of_segment(streets, s), streets->length_grain);
    return length;
}

Progress progress_at(const Streets *streets, const Street *street, double length)
{
    Progress progress = {0};
    for (size_t s = street->first; s < street->first + street->count && progress.length < length;
         s++) {
        const Passage *passage = &streets->roads->passages[s];
        const double part = fmin(in_grains(length_of_segment(streets, s), streets->length_grain),
                                 length - progress.length);
        progress.length += part;
        progress.there +=
            in_grains(cost_at_speed(streets, part, passage->forward), streets->cost_grain);
        progress.back +=
            in_grains(cost_at_speed(streets, part, passage->backward), streets->cost_grain);
    }
    return progress;
}

Edge edge_between(const Streets *streets, const Street *street, Ends ends, Progress from,
                  Progress to)
{
    const Passage *passage = &streets->roads->passages[street->first];
    return (Edge){ends.from, ends.to, passage->forward > 0 ? to.there - from.there : INFINITY,
                  passage->backward > 0 ? to.back - from.back : INFINITY};
}

static void choose_grains(Streets *streets)
{
    double length = 0, cost = 0;
    for (size_t s = 0; s < streets->roads->count; s++) {
        const Passage *passage = &streets->roads->passages[s];
        const double own = length_of_segment(streets, s);
        length += own;
        cost += fmax(cost_at_speed(streets, own, passage->forward),
                     cost_at_speed(streets, own, passage->backward));
    }
    streets->length_grain = scalbn(1, ilogb(fmax(length, 1e-200)) - GRAIN_BITS);
    streets->cost_grain = scalbn(1, ilogb(fmax(cost, 1e-200)) - GRAIN_BITS);
}

// Degrees count up to 3.
static bool continues_street(const Roads *roads, size_t segment, const uint8_t *degrees)
{
    const Passage *own = &roads->passages[segment], *last = own - 1;
    const uint32_t node = roads->ends[segment].from;
    return node == roads->ends[segment - 1].to && degrees[node] == 2 &&
           own->is_ferry == last->is_ferry && (own->forward > 0) == (last->forward > 0) &&
           (own->backward > 0) == (last->backward > 0);
}

static void find_streets(Streets *streets)
{
    const Roads *roads = streets->roads;
    uint8_t *degrees = NEW(uint8_t, roads->node_count);
    for (const Ends *ends = roads->ends; ends < roads->ends + roads->count; ends++) {
        degrees[ends->from] = MIN(degrees[ends->from] + 1, 3) & 3;
        degrees[ends->to] = MIN(degrees[ends->to] + 1, 3) & 3;
    }
    size_t capacity = 0;
    for (size_t first = 0, end = 1; first < roads->count; first = end++) {
        while (end < MIN(roads->count, first + LONGEST_STREET) &&
               continues_street(roads, end, degrees))
            end++;
        RESERVE(streets->streets, capacity, streets->count + 1);
        Street *street = &streets->streets[streets->count++];
        *street = (Street){.first = first, .count = end - first};
        street->whole = progress_at(streets, street, INFINITY);
    }
    free(degrees);
}

// `numbers` has each node's junction plus one.
static uint32_t junction_at(Streets *streets, uint32_t *numbers, uint32_t node, Point point)
{
    if (numbers[node] == 0) {
        streets->junctions[streets->junction_count++] = point;
        numbers[node] = (uint32_t)streets->junction_count;
    }
    return numbers[node] - 1;
}

static Graph join_streets(Streets *streets)
{
    const Roads *roads = streets->roads;
    uint32_t *numbers = NEW(uint32_t, roads->node_count);
    Edge *edges = NEW(Edge, streets->count);
    streets->junctions = NEW(Point, MIN(2 * streets->count, roads->node_count));
    for (size_t s = 0; s < streets->count; s++) {
        Street *street = &streets->streets[s];
        const size_t first = street->first, last = first + street->count - 1;
        street->ends.from =
            junction_at(streets, numbers, roads->ends[first].from, roads->segments[first].from);
        street->ends.to =
            junction_at(streets, numbers, roads->ends[last].to, roads->segments[last].to);
        edges[s] = edge_between(streets, street, street->ends, (Progress){0}, street->whole);
    }
    const Graph graph = graph_of(edges, streets->count, streets->junction_count);
    FREE_ALL(numbers, edges);
    return graph;
}

// Marks the streets, and returns the length of the largest piece.
static double find_fragments(const Streets *streets, const size_t *piece_of)
{
    double *lengths = NEW(double, streets->junction_count),
           *segments = NEW(double, streets->junction_count), largest = 0;
    for (Street *street = streets->streets; street < streets->streets + streets->count; street++) {
        const size_t piece = piece_of[street->ends.from];
        street->is_detached = piece != piece_of[street->ends.to];
        lengths[piece] += street->is_detached ? 0 : street->whole.length;
        segments[piece] += street->is_detached ? 0 : (double)street->count;
        largest = MAX(largest, lengths[piece]);
    }
    for (Street *street = streets->streets; street < streets->streets + streets->count; street++) {
        const size_t piece = piece_of[street->ends.from];
        street->is_detached |=
            lengths[piece] < FRAGMENT_SHARE * largest && segments[piece] < FRAGMENT_SEGMENTS;
    }
    FREE_ALL(lengths, segments);
    return largest;
}

// In a net that mostly has no way back, the directions do not count for its pieces.
static void find_pieces(Streets *streets, const Graph *graph)
{
    size_t *loose = weak_components(graph), *strong = strong_components(graph);
    double total = 0;
    for (size_t s = 0; s < streets->count; s++)
        total += streets->streets[s].whole.length;
    for (size_t junction = 0; junction < streets->junction_count; junction++)
        streets->loose_pieces += loose[junction] == junction;
    const double largest = find_fragments(streets, loose);
    const bool has_ways_back = find_fragments(streets, strong) > FRAGMENT_SHARE * largest;
    if (!has_ways_back)
        find_fragments(streets, loose);
    streets->largest_share = total > 0 ? largest / total : 1;
    streets->has_ways_back = has_ways_back;
    streets->piece_of = has_ways_back ? strong : loose;
    free(has_ways_back ? loose : strong);
}

Streets lay_streets(const Roads *roads, Frame frame, RouteCost cost)
{
    Streets streets = {.roads = roads, .frame = frame, .cost = cost};
    choose_grains(&streets);
    find_streets(&streets);
    const Graph graph = join_streets(&streets);
    find_pieces(&streets, &graph);
    graph_free(&graph);
    return streets;
}

void streets_free(const Streets *streets)
{
    FREE_ALL(streets->streets, streets->junctions, streets->piece_of);
}
