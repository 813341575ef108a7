#include "locate.h"

#include <float.h>

enum { LANES = 8, KEPT_TANGENTS = 12, MOST_STEPS = 60 };

static const double ROUNDING = 4 * DBL_EPSILON, FINEST_TOLERANCE = 1e-14;
// In a round crowd, a Newton step is this many times slope * cost / weight^2.
static const double NEWTON_FACTOR = 1.5;

typedef struct {
    Point at, slope;
    double cost;
} Tangent;

typedef struct {
    double costs[LANES], xs[LANES], ys[LANES];
} Sums;

INLINE void add_customer(Sums *sums, size_t lane, const Crowd *crowd, size_t c, Point at,
                         MetricKind metric)
{
    const Point way = {at.x - crowd->xs[c], at.y - crowd->ys[c]};
    const double weight = crowd->weights[c], distance = length_of(way, metric);
    const Point slope = slope_of(way, distance, weight, metric);
    sums->costs[lane] += weight * distance;
    sums->xs[lane] += slope.x;
    sums->ys[lane] += slope.y;
}

INLINE Tangent sum_crowd(const Crowd *crowd, Point at, MetricKind metric)
{
    Sums sums = {0};
    size_t start = 0;
    for (; start + LANES <= crowd->count; start += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            add_customer(&sums, lane, crowd, start + lane, at, metric);
    Tangent tangent = {.at = at};
    for (size_t lane = 0; lane < LANES; lane++) {
        if (start + lane < crowd->count)
            add_customer(&sums, lane, crowd, start + lane, at, metric);
        tangent.cost += sums.costs[lane];
        tangent.slope.x += sums.xs[lane];
        tangent.slope.y += sums.ys[lane];
    }
    return tangent;
}

VECTORIZED static Tangent tangent_at(const Crowd *crowd, Point at, MetricKind metric)
{
    return metric == EUCLIDEAN ? sum_crowd(crowd, at, EUCLIDEAN) : sum_crowd(crowd, at, MANHATTAN);
}

static double height_at(const Tangent *tangent, Point point)
{
    return tangent->cost + dot(tangent->slope, minus(point, tangent->at));
}

typedef struct {
    const Net *net;
    const Crowd *crowd;
    double weight, tolerance;
    Location best;
    double goal; // a spot must cost less
    Point focus; // about where the best point of the plane is
    Tangent tangents[KEPT_TANGENTS];
    size_t tangent_count; // the latest are kept
} Hunt;

static void keep_tangent(Hunt *hunt, Tangent tangent)
{
    hunt->tangents[hunt->tangent_count++ % KEPT_TANGENTS] = tangent;
}

static void aim_from(Hunt *hunt, const Tangent *tangent)
{
    const double step =
        hunt->weight > 0 ? NEWTON_FACTOR * tangent->cost / hunt->weight / hunt->weight : 0;
    hunt->focus = minus(tangent->at, (Point){step * tangent->slope.x, step * tangent->slope.y});
}

static Tangent try_spot(Hunt *hunt, Spot spot)
{
    const Tangent tangent = tangent_at(hunt->crowd, point_at(hunt->net, spot), hunt->net->metric);
    hunt->best.work += 40 + (double)hunt->crowd->count;
    if (tangent.cost < hunt->goal) {
        hunt->best.spot = spot;
        hunt->best.cost = tangent.cost;
        hunt->goal = tangent.cost * (1 - hunt->tolerance);
        aim_from(hunt, &tangent);
    }
    return tangent;
}

// A tangent along a segment, from position 0 to 1.
typedef struct {
    double start, rise;
} Line;

static Line line_along(const Tangent *tangent, Segment segment)
{
    return (Line){height_at(tangent, segment.from),
                  dot(tangent->slope, minus(segment.to, segment.from))};
}

// Where the higher of a falling and a rising line is lowest.
static double lowest_position(const Line *lines)
{
    const double crossing = (lines[0].start - lines[1].start) / (lines[1].rise - lines[0].rise);
    return crossing > 0 ? MIN(crossing, 1) : 0;
}

// Finds the falling and the rising tangent that leave least of the segment. False if that is
// nothing.
static bool fence_in(const Hunt *hunt, Segment segment, Line *lines)
{
    double low = -INFINITY, high = INFINITY;
    lines[0] = lines[1] = (Line){-INFINITY, 0};
    for (size_t t = 0; t < MIN(hunt->tangent_count, KEPT_TANGENTS); t++) {
        const Line line = line_along(&hunt->tangents[t], segment);
        if (line.start + MIN(line.rise, 0) >= hunt->goal)
            return false;
        const double end = line.rise != 0 ? (hunt->goal - line.start) / line.rise : NAN;
        if (line.rise < 0 && end > low) {
            low = end;
            lines[0] = line;
        } else if (line.rise > 0 && end < high) {
            high = end;
            lines[1] = line;
        }
    }
    return low < high;
}

static void search_segment(Hunt *hunt, size_t index)
{
    const Segment segment = hunt->net->segments[index];
    Line lines[2];
    hunt->best.work += 40;
    if (!fence_in(hunt, segment, lines))
        return;
    Tangent latest[2];
    bool is_new[2] = {false, false};
    double position = foot_on(segment, hunt->focus);
    if (MAX(lines[0].start + position * lines[0].rise, lines[1].start + position * lines[1].rise) >=
        hunt->goal)
        position = lowest_position(lines);
    for (size_t step = 0; step < MOST_STEPS; step++) {
        const Tangent tangent = try_spot(hunt, (Spot){index, position});
        const Line line = line_along(&tangent, segment);
        const size_t side = line.rise >= 0;
        lines[side] = line;
        latest[side] = tangent;
        is_new[side] = true;
        const double before = position;
        position = lowest_position(lines);
        if (position == before || line.start + position * line.rise >= hunt->goal ||
            lines[!side].start + position * lines[!side].rise >= hunt->goal)
            break;
    }
    for (size_t side = 0; side < 2; side++)
        if (is_new[side])
            keep_tangent(hunt, latest[side]);
}

static bool rules_out(const Hunt *hunt, Box box)
{
    for (size_t t = 0; t < MIN(hunt->tangent_count, KEPT_TANGENTS); t++) {
        const Tangent *tangent = &hunt->tangents[t];
        if (height_at(tangent, (Point){tangent->slope.x > 0 ? box.low.x : box.high.x,
                                       tangent->slope.y > 0 ? box.low.y : box.high.y}) >=
            hunt->goal)
            return true;
    }
    return hunt->goal <= 0;
}

static void search_bough(Hunt *hunt, const BoxNode *box_node)
{
    hunt->best.work += 20;
    if (!box_node->second) {
        search_segment(hunt, box_node->segment);
    } else if (!rules_out(hunt, box_node->box)) {
        const BoxNode *children[] = {box_node + 1, hunt->net->box_nodes + box_node->second};
        const Point gaps[] = {gap_to(children[0]->box, hunt->focus),
                              gap_to(children[1]->box, hunt->focus)};
        const size_t nearer = dot(gaps[1], gaps[1]) < dot(gaps[0], gaps[0]);
        search_bough(hunt, children[nearer]);
        search_bough(hunt, children[!nearer]);
    }
}

static Point mean_of(const Crowd *crowd, double weight)
{
    Point mean = {0, 0};
    for (size_t c = 0; c < crowd->count; c++) {
        const double share = weight > 0 ? crowd->weights[c] / weight : 1 / (double)crowd->count;
        mean = (Point){mean.x + share * crowd->xs[c], mean.y + share * crowd->ys[c]};
    }
    return mean;
}

Location locate(const Net *net, const Crowd *crowd, Spot hint, double tolerance)
{
    Hunt hunt = {.net = net, .crowd = crowd, .tolerance = tolerance, .goal = INFINITY};
    for (size_t c = 0; c < crowd->count; c++)
        hunt.weight += crowd->weights[c];
    if (hint.segment == NONE) {
        keep_tangent(&hunt, tangent_at(crowd, mean_of(crowd, hunt.weight), net->metric));
        aim_from(&hunt, hunt.tangents);
    } else {
        keep_tangent(&hunt, try_spot(&hunt, hint));
    }
    search_bough(&hunt, net->box_nodes);
    return hunt.best;
}

// The cost is too flat near its least to show the last digits of the position, but its slope is
// not.
static double level_position(const Net *net, const Crowd *crowd, Spot spot)
{
    const Segment segment = net->segments[spot.segment];
    const double reach = 100 * sqrt(FINEST_TOLERANCE);
    double ends[] = {MAX(spot.position - reach, 0), MIN(spot.position + reach, 1)}, rises[2];
    for (size_t side = 0; side < 2; side++) {
        const Tangent tangent = tangent_at(crowd, point_on(segment, ends[side]), net->metric);
        rises[side] = line_along(&tangent, segment).rise;
    }
    if (rises[0] >= 0 || rises[1] <= 0)
        return rises[0] > 0 && ends[0] == 0 ? 0 : rises[1] < 0 && ends[1] == 1 ? 1 : spot.position;
    while (ends[1] - ends[0] > DBL_EPSILON) {
        const double middle = (ends[0] + ends[1]) / 2;
        const Tangent tangent = tangent_at(crowd, point_on(segment, middle), net->metric);
        ends[line_along(&tangent, segment).rise >= 0] = middle;
    }
    return ends[1];
}

Center center_of(const Problem *group)
{
    const Net *net = net_of(group);
    const Crowd crowd = crowd_of(group);
    Spot spot = locate(net, &crowd, NOWHERE, FINEST_TOLERANCE).spot;
    spot.position = level_position(net, &crowd, spot);
    const Segment segment = net->segments[spot.segment];
    const double noise =
        ROUNDING * (length_of(segment.from, MANHATTAN) + length_of(segment.to, MANHATTAN));
    const Point point = point_at(net, spot);
    for (size_t c = 0; c < crowd.count; c++) {
        const Point own = {crowd.xs[c], crowd.ys[c]};
        if (length_of(minus(own, point), MANHATTAN) <= noise)
            return (Center){{spot.segment, foot_on(segment, own)}, own};
    }
    return (Center){spot, point};
}

static void measure(const Problem *group, double *distances)
{
    const Point center = center_of(group).point;
    for (size_t row = 0; row < group->rows; row++)
        distances[row] = length_of(minus(point_among(&group->places.points, row), center),
                                   net_of(group)->metric);
}

Locator locator_on(const Net *net)
{
    return (Locator){net, measure};
}

Crowd gather_crowd(const Problem *problem, const uint32_t *rows, size_t count, double *room)
{
    const Crowd all = crowd_of(problem);
    for (size_t r = 0; r < count; r++) {
        room[r] = all.xs[rows[r]];
        room[count + r] = all.ys[rows[r]];
        room[2 * count + r] = all.weights[rows[r]];
    }
    return (Crowd){room, room + count, room + 2 * count, count};
}
