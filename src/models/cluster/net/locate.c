#include "locate.h"

#include <float.h>

enum { LANES = 8, KEPT_TANGENTS = 12, MOST_STEPS = 60 };

static const double ROUNDING = 4 * DBL_EPSILON, FINEST_TOLERANCE = 1e-14;
// In a round customers, a Newton step is this many times slope * cost / weight^2.
static const double NEWTON_FACTOR = 1.5;

typedef struct {
    Point at, slope;
    double cost;
} Tangent;

typedef struct {
    double costs[LANES], xs[LANES], ys[LANES];
} Sums;

INLINE void add_customer(Sums *sums, size_t lane, const Customers *customers, size_t c, Point at,
                         MetricKind metric)
{
    const Point way = {at.x - customers->xs[c], at.y - customers->ys[c]};
    const double weight = customers->weights[c], distance = length_of(way, metric);
    const Point slope = slope_of(way, distance, weight, metric);
    sums->costs[lane] += weight * distance;
    sums->xs[lane] += slope.x;
    sums->ys[lane] += slope.y;
}

INLINE Tangent sum_customers(const Customers *customers, Point at, MetricKind metric)
{
    Sums sums = {0};
    size_t start = 0;
    for (; start + LANES <= customers->count; start += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            add_customer(&sums, lane, customers, start + lane, at, metric);
    Tangent tangent = {.at = at};
    for (size_t lane = 0; lane < LANES; lane++) {
        if (start + lane < customers->count)
            add_customer(&sums, lane, customers, start + lane, at, metric);
        tangent.cost += sums.costs[lane];
        tangent.slope.x += sums.xs[lane];
        tangent.slope.y += sums.ys[lane];
    }
    return tangent;
}

VECTORIZED static Tangent tangent_at(const Customers *customers, Point at, MetricKind metric)
{
    return metric == EUCLIDEAN ? sum_customers(customers, at, EUCLIDEAN)
                               : sum_customers(customers, at, MANHATTAN);
}

static double height_at(const Tangent *tangent, Point point)
{
    return tangent->cost + dot(tangent->slope, minus(point, tangent->at));
}

typedef struct {
    const Net *net;
    const Customers *customers;
    double weight, tolerance;
    Location best;
    double goal; // a spot must cost less
    Point focus; // about where the best point of the plane is
    Tangent tangents[KEPT_TANGENTS];
    size_t tangent_count; // the latest are kept
} CuttingPlanes;

static void keep_tangent(CuttingPlanes *planes, Tangent tangent)
{
    planes->tangents[planes->tangent_count++ % KEPT_TANGENTS] = tangent;
}

static void aim_from(CuttingPlanes *planes, const Tangent *tangent)
{
    const double step =
        planes->weight > 0 ? NEWTON_FACTOR * tangent->cost / planes->weight / planes->weight : 0;
    planes->focus = minus(tangent->at, (Point){step * tangent->slope.x, step * tangent->slope.y});
}

static Tangent try_spot(CuttingPlanes *planes, Spot spot)
{
    const Tangent tangent =
        tangent_at(planes->customers, point_at(planes->net, spot), planes->net->metric);
    planes->best.work += 40 + (double)planes->customers->count;
    if (tangent.cost < planes->goal) {
        planes->best.spot = spot;
        planes->best.cost = tangent.cost;
        planes->goal = tangent.cost * (1 - planes->tolerance);
        aim_from(planes, &tangent);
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
static bool fence_in(const CuttingPlanes *planes, Segment segment, Line *lines)
{
    double low = -INFINITY, high = INFINITY;
    lines[0] = lines[1] = (Line){-INFINITY, 0};
    for (size_t t = 0; t < MIN(planes->tangent_count, KEPT_TANGENTS); t++) {
        const Line line = line_along(&planes->tangents[t], segment);
        if (line.start + MIN(line.rise, 0) >= planes->goal)
            return false;
        const double end = line.rise != 0 ? (planes->goal - line.start) / line.rise : NAN;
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

static void search_segment(CuttingPlanes *planes, size_t index)
{
    const Segment segment = planes->net->segments[index];
    Line lines[2];
    planes->best.work += 40;
    if (!fence_in(planes, segment, lines))
        return;
    Tangent latest[2];
    bool is_new[2] = {false, false};
    double position = foot_on(segment, planes->focus);
    if (MAX(lines[0].start + position * lines[0].rise, lines[1].start + position * lines[1].rise) >=
        planes->goal)
        position = lowest_position(lines);
    for (size_t step = 0; step < MOST_STEPS; step++) {
        const Tangent tangent = try_spot(planes, (Spot){index, position, 0});
        const Line line = line_along(&tangent, segment);
        const size_t side = line.rise >= 0;
        lines[side] = line;
        latest[side] = tangent;
        is_new[side] = true;
        const double before = position;
        position = lowest_position(lines);
        if (position == before || line.start + position * line.rise >= planes->goal ||
            lines[!side].start + position * lines[!side].rise >= planes->goal)
            break;
    }
    for (size_t side = 0; side < 2; side++)
        if (is_new[side])
            keep_tangent(planes, latest[side]);
}

static bool rules_out(const CuttingPlanes *planes, Box box)
{
    for (size_t t = 0; t < MIN(planes->tangent_count, KEPT_TANGENTS); t++) {
        const Tangent *tangent = &planes->tangents[t];
        if (height_at(tangent, (Point){tangent->slope.x > 0 ? box.low.x : box.high.x,
                                       tangent->slope.y > 0 ? box.low.y : box.high.y}) >=
            planes->goal)
            return true;
    }
    return planes->goal <= 0;
}

static void search_subtree(CuttingPlanes *planes, const BoxNode *box_node)
{
    planes->best.work += 20;
    if (!box_node->second) {
        search_segment(planes, box_node->segment);
    } else if (!rules_out(planes, box_node->box)) {
        const BoxNode *children[] = {box_node + 1, planes->net->box_nodes + box_node->second};
        const Point gaps[] = {gap_to(children[0]->box, planes->focus),
                              gap_to(children[1]->box, planes->focus)};
        const size_t nearer = dot(gaps[1], gaps[1]) < dot(gaps[0], gaps[0]);
        search_subtree(planes, children[nearer]);
        search_subtree(planes, children[!nearer]);
    }
}

static Point mean_of(const Customers *customers, double weight)
{
    Point mean = {0, 0};
    for (size_t c = 0; c < customers->count; c++) {
        const double share =
            weight > 0 ? customers->weights[c] / weight : 1 / (double)customers->count;
        mean = (Point){mean.x + share * customers->xs[c], mean.y + share * customers->ys[c]};
    }
    return mean;
}

Location locate(const Net *net, const Customers *customers, Spot hint, double tolerance)
{
    CuttingPlanes planes = {
        .net = net, .customers = customers, .tolerance = tolerance, .goal = INFINITY};
    for (size_t c = 0; c < customers->count; c++)
        planes.weight += customers->weights[c];
    if (hint.segment == NONE) {
        keep_tangent(&planes,
                     tangent_at(customers, mean_of(customers, planes.weight), net->metric));
        aim_from(&planes, planes.tangents);
    } else {
        keep_tangent(&planes, try_spot(&planes, hint));
    }
    search_subtree(&planes, net->box_nodes);
    return planes.best;
}

// The cost is too flat near its least to show the last digits of the position, but its slope is
// not.
static double level_position(const Net *net, const Customers *customers, Spot spot)
{
    const Segment segment = net->segments[spot.segment];
    const double reach = 100 * sqrt(FINEST_TOLERANCE);
    double ends[] = {MAX(spot.position - reach, 0), MIN(spot.position + reach, 1)}, rises[2];
    for (size_t side = 0; side < 2; side++) {
        const Tangent tangent = tangent_at(customers, point_on(segment, ends[side]), net->metric);
        rises[side] = line_along(&tangent, segment).rise;
    }
    if (rises[0] >= 0 || rises[1] <= 0)
        return rises[0] > 0 && ends[0] == 0 ? 0 : rises[1] < 0 && ends[1] == 1 ? 1 : spot.position;
    while (ends[1] - ends[0] > DBL_EPSILON) {
        const double middle = (ends[0] + ends[1]) / 2;
        const Tangent tangent = tangent_at(customers, point_on(segment, middle), net->metric);
        ends[line_along(&tangent, segment).rise >= 0] = middle;
    }
    return ends[1];
}

Center center_of(const Instance *group)
{
    const Net *net = group->net;
    const Customers customers = customers_of(group);
    Spot spot = locate(net, &customers, NOWHERE, FINEST_TOLERANCE).spot;
    spot.position = level_position(net, &customers, spot);
    const Segment segment = net->segments[spot.segment];
    const double noise =
        ROUNDING * (length_of(segment.from, MANHATTAN) + length_of(segment.to, MANHATTAN));
    const Point point = point_at(net, spot);
    for (size_t c = 0; c < customers.count; c++) {
        const Point own = {customers.xs[c], customers.ys[c]};
        if (length_of(minus(own, point), MANHATTAN) <= noise)
            return (Center){{spot.segment, foot_on(segment, own), 0}, own};
    }
    return (Center){spot, point};
}

Customers gather_customers(const Instance *instance, const uint32_t *rows, size_t count,
                           double *room)
{
    const Customers all = customers_of(instance);
    for (size_t r = 0; r < count; r++) {
        room[r] = all.xs[rows[r]];
        room[count + r] = all.ys[rows[r]];
        room[2 * count + r] = all.weights[rows[r]];
    }
    return (Customers){room, room + count, room + 2 * count, count};
}
