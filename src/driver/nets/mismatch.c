#include "mismatch.h"

#include "base/message.h"

// Things are far apart at this many times the size of the larger.
static const double FAR_APART = 10;
// A town in degrees is no wider.
static const double WIDEST_TOWN = 2;

static bool could_be_degrees(Box box)
{
    return box.low.x >= -360 && box.high.x <= 360 && box.low.y >= -90 && box.high.y <= 90;
}

// Small, and far from zero for its size.
static bool looks_like_degrees(Box box)
{
    return could_be_degrees(box) && size_of_box(box) < WIDEST_TOWN &&
           length_of(gap_to(box, (Point){0, 0}), EUCLIDEAN) > FAR_APART * size_of_box(box);
}

// Longitudes may count from 0 or from -180.
static double distance_between(const Frame *frame, Box a, Box b)
{
    const double turns = frame->is_in_degrees ? round((middle_of(a).x - middle_of(b).x) / 360) : 0;
    b.low.x += 360 * turns;
    b.high.x += 360 * turns;
    return length_of(gap_between(a, b), EUCLIDEAN);
}

// A net from 0 to 100 could be degrees, and its box may hold a town that is far from all its roads.
static bool has_only_one_town(const Frame *frame, Box places, const Roads *roads)
{
    const Box net = box_of_roads(roads);
    if (!frame->is_in_degrees)
        return looks_like_degrees(net) && size_of_box(places) > FAR_APART * WIDEST_TOWN;
    const Point middle = middle_of(places);
    double nearest = INFINITY;
    for (const Segment *road = roads->segments; road < roads->segments + roads->count; road++) {
        const Point foot = point_on(*road, foot_on(*road, middle));
        nearest = fmin(nearest, distance_between(frame, places, (Box){foot, foot}));
    }
    return size_of_box(net) > FAR_APART * WIDEST_TOWN &&
           nearest > WIDEST_TOWN + size_of_box(places);
}

static void compare_boxes(const Frame *frame, Box places, const char *file, const char *noun,
                          const Roads *roads)
{
    const Box net = box_of_roads(roads);
    const char *net_file = roads->file;
    const double size = MAX(size_of_box(places), size_of_box(net)),
                 gap = distance_between(frame, places, net);
    const double swapped_gap = distance_between(frame, swapped_box(places), net);
    const bool is_far = gap > FAR_APART * size;
    if (swapped_gap <= size && (is_far || (frame->is_in_degrees && gap > size + swapped_gap)))
        die("%s: the %s are far from the net, and would be on it with %s swapped; mend "
            "them, or the net in %s",
            file, noun, frame->is_in_degrees ? "latitude and longitude" : "x and y", net_file);
    if (frame->is_in_degrees && !could_be_degrees(net))
        die("%s: the %s are in degrees, but the net is not; convert it with ogr2ogr -t_srs "
            "EPSG:4326, or name other --columns",
            net_file, noun);
    if (is_far && looks_like_degrees(places) != looks_like_degrees(net) &&
        !(could_be_degrees(places) && could_be_degrees(net)))
        die("%s: these seem to be degrees, but those in %s are not; convert one of them with "
            "ogr2ogr -t_srs",
            looks_like_degrees(net) ? net_file : file, looks_like_degrees(net) ? file : net_file);
    if (gap > size && size > 0)
        warn("%s: all %s are far from the net in %s; are both in the same coordinates?", file, noun,
             net_file);
    else if (has_only_one_town(frame, places, roads))
        warn("%s: these seem to be degrees, but not those in %s; are both in the same coordinates?",
             frame->is_in_degrees ? file : net_file, frame->is_in_degrees ? net_file : file);
    else if (!frame->is_in_degrees && looks_like_degrees(places) && looks_like_degrees(net) &&
             size > 0)
        warn(
            "%s: x and y look like degrees, but count as flat; if they are, give -c lon=x -c lat=y",
            file);
}

static void doubt_long_ways(const Roads *roads)
{
    for (const Segment *road = roads->segments; road < roads->segments + roads->count; road++)
        if (fabs(road->to.x - road->from.x) > 180 && fabs(road->to.x - road->from.x) != 360) {
            warn("%s: a line from longitude %g to %g goes the long way round, as GeoJSON has it; "
                 "if it crosses the date line, cut it with ogr2ogr -wrapdateline",
                 roads->file, road->from.x, road->to.x);
            return;
        }
}

void check_coordinates(const Frame *frame, const Point *places, size_t count, const char *file,
                       const char *noun, const Roads *roads)
{
    if (roads->says_degrees && !frame->is_in_degrees)
        die("%s: the net is in degrees, but the %s have no lat and lon; name them with -c "
            "lat=NAME -c lon=NAME, or convert the net with ogr2ogr -t_srs",
            roads->file, noun);
    compare_boxes(frame, box_of_points(places, count), file, noun, roads);
    if (frame->is_in_degrees && roads->never_wraps)
        doubt_long_ways(roads);
}
