#include "hull.h"

#include "tools/planreport/arena.h"

typedef struct {
    Point point;
    size_t index;
} Corner;

static int compare_corners(const void *first, const void *second)
{
    const Corner *a = first, *b = second;
    if (a->point.x != b->point.x)
        return a->point.x < b->point.x ? -1 : 1;
    if (a->point.y != b->point.y)
        return a->point.y < b->point.y ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

static bool turns_left(Point from, Point by, Point to)
{
    const Point first = minus(by, from), second = minus(to, from);
    return first.x * second.y > first.y * second.x;
}

// Andrew's monotone chain (1979). O(n log n).
const size_t *convex_hull(const Point *points, size_t count, size_t *corners)
{
    Corner *sorted = NEW(Corner, count);
    size_t *hull = KEPT(size_t, 2 * count), length = 0;
    for (size_t p = 0; p < count; p++)
        sorted[p] = (Corner){points[p], p};
    qsort(sorted, count, sizeof *sorted, compare_corners);
    for (int is_upper = 0; is_upper < 2 && count > 0; is_upper++) {
        const size_t start = length;
        for (size_t p = 0; p < count; p++) {
            const Corner next = sorted[is_upper ? count - 1 - p : p];
            while (length >= start + 2 &&
                   !turns_left(points[hull[length - 2]], points[hull[length - 1]], next.point))
                length--;
            hull[length++] = next.index;
        }
        length--;
    }
    *corners = MAX(length, MIN(count, 1));
    free(sorted);
    return hull;
}
