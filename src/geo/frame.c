#include "frame.h"

enum { MOST_PIECES = 64 };

// So long a piece, in degrees, bends by a few centimetres at most.
static const double LONGEST_PIECE = 0.01, DEGREE = M_PI / 180;

void center_frame(Frame *frame, const Point *customers, size_t count)
{
    Box box = EMPTY_BOX;
    for (size_t c = 0; c < count; c++) {
        const Point way = minus(customers[c], *customers);
        box = box_with(box, (Point){frame->is_in_degrees ? remainder(way.x, 360) : way.x, way.y});
    }
    const Point middle = frame->is_in_degrees ? middle_of(box) : (Point){0, 0};
    frame->origin = (Point){customers->x + middle.x, customers->y + middle.y};
}

Point project(const Frame *frame, Point point)
{
    const Point way = minus(point, frame->origin);
    if (!frame->is_in_degrees)
        return way;
    const double east = remainder(way.x, 360) * DEGREE, north = way.y * DEGREE,
                 from_axis = cos(point.y * DEGREE);
    const double bend = 2 * from_axis * sin(east / 2) * sin(east / 2),
                 latitude = frame->origin.y * DEGREE;
    const double scale = 2 * frame->radius / fmax(1 + cos(north) - cos(latitude) * bend, 1e-9);
    return (Point){scale * from_axis * sin(east), scale * (sin(north) + sin(latitude) * bend)};
}

Point to_plane(const Frame *frame, Point point)
{
    const Point flat = project(frame, point);
    return frame->metric == CHEBYSHEV ? (Point){(flat.x + flat.y) / 2, (flat.x - flat.y) / 2}
                                      : flat;
}

double stretch_at(const Frame *frame, Point point)
{
    const Point flat = project(frame, point);
    return frame->is_in_degrees ? dot(flat, flat) / (4 * frame->radius * frame->radius) : 0;
}

// A road may cross the date line, but one from -180 to 180 goes all the way round.
Segment unwrapped(const Frame *frame, Segment road)
{
    const double way = road.to.x - road.from.x;
    if (frame->is_in_degrees && !frame->never_wraps && fabs(way) > 180 && fabs(way) != 360)
        road.to.x = road.from.x + remainder(way, 360);
    return road;
}

double straight_distance(const Frame *frame, Segment way)
{
    const Point gap = minus(way.to, way.from);
    if (!frame->is_in_degrees)
        return length_of(gap, EUCLIDEAN);
    const double north = sin(gap.y * DEGREE / 2), east = sin(gap.x * DEGREE / 2);
    const double haversine =
        north * north + cos(way.from.y * DEGREE) * cos(way.to.y * DEGREE) * east * east;
    return 2 * frame->radius * asin(sqrt(CLAMP(haversine, 0, 1)));
}

double parallel_scale(const Frame *frame, Point point)
{
    return frame->is_in_degrees ? cos(point.y * DEGREE) : 1;
}

Point point_on_road(const Frame *frame, Segment road, double position)
{
    const Point point = point_on(unwrapped(frame, road), position);
    const bool has_left =
        frame->is_in_degrees && fabs(point.x) > MAX(180, MAX(road.from.x, road.to.x));
    return (Point){has_left ? remainder(point.x, 360) : point.x, point.y};
}

static size_t count_pieces(const Frame *frame, Segment road)
{
    const double length = length_of(minus(unwrapped(frame, road).to, road.from), EUCLIDEAN);
    return frame->is_in_degrees ? (size_t)CLAMP(ceil(length / LONGEST_PIECE), 1, MOST_PIECES) : 1;
}

Net lay_net(const Frame *frame, const Roads *roads, Piece **pieces)
{
    size_t count = 0;
    for (size_t r = 0; r < roads->count; r++)
        count += count_pieces(frame, roads->segments[r]);
    Segment *segments = NEW(Segment, count);
    *pieces = NEW(Piece, count);
    for (size_t r = 0, s = 0; r < roads->count; r++)
        for (size_t p = 0, cuts = count_pieces(frame, roads->segments[r]); p < cuts; p++, s++) {
            const Piece piece = {r, (double)p / (double)cuts, (double)(p + 1) / (double)cuts};
            (*pieces)[s] = piece;
            segments[s] =
                (Segment){to_plane(frame, point_on_road(frame, roads->segments[r], piece.from)),
                          to_plane(frame, point_on_road(frame, roads->segments[r], piece.to))};
        }
    return new_net(segments, count, frame->metric == EUCLIDEAN ? EUCLIDEAN : MANHATTAN);
}
