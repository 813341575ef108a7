#include "hypervolume.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

// Below, a box is the reference less a vector: all boxes share a corner at the origin.

typedef struct {
    double width, height;
} Step;

// The union of rectangles, as steps that get wider and lower.
typedef struct {
    Step *steps;
    size_t count;
    long double area;
} Staircase;

static void add_step(Staircase *stairs, Step step)
{
    Step *steps = stairs->steps;
    size_t wider = 0;
    for (size_t beyond = stairs->count; wider < beyond;) {
        const size_t middle = (wider + beyond) / 2;
        *(steps[middle].width < step.width ? &wider : &beyond) =
            middle + (steps[middle].width < step.width);
    }
    double floor = wider < stairs->count ? steps[wider].height : 0, right = step.width;
    if (floor >= step.height)
        return;
    size_t first = wider;
    for (; first > 0 && steps[first - 1].height <= step.height; first--) {
        stairs->area += (long double)(right - steps[first - 1].width) * (step.height - floor);
        right = steps[first - 1].width;
        floor = steps[first - 1].height;
    }
    stairs->area +=
        (long double)(right - (first ? steps[first - 1].width : 0)) * (step.height - floor);
    wider += wider < stairs->count && steps[wider].width == step.width;
    memmove(steps + first + 1, steps + wider, (stairs->count - wider) * sizeof *steps);
    steps[first] = step;
    stairs->count += first + 1 - wider;
}

static long double union_of(const Vectors *boxes);

// Adds a box to a set in which none holds another; false if one holds it.
static bool absorb(Vectors *set, const double *box)
{
    size_t kept = 0;
    for (size_t b = 0; b < set->count; b++) {
        const double *other = vector_at(set, b);
        bool is_inside = true, holds = true;
        for (size_t d = 0; d < set->dimensions; d++) {
            is_inside &= box[d] <= other[d];
            holds &= box[d] >= other[d];
        }
        if (is_inside)
            return false;
        if (!holds)
            memmove(vector_at(set, kept++), other, set->dimensions * sizeof *other);
    }
    COPY(vector_at(set, kept), box, set->dimensions);
    set->count = kept + 1;
    return true;
}

// What the box adds is its volume less that of its overlaps (While, Bradstreet and Barone, 2012).
static long double added_volume(const Vectors *set, const double *box)
{
    const size_t dimensions = set->dimensions;
    Vectors overlaps = {NEW(double, set->count *dimensions), 0, dimensions};
    double *overlap = NEW(double, dimensions);
    long double volume = 1;
    for (size_t d = 0; d < dimensions; d++)
        volume *= box[d];
    for (size_t b = 0; b < set->count; b++) {
        for (size_t d = 0; d < dimensions; d++)
            overlap[d] = MIN(box[d], vector_at(set, b)[d]);
        absorb(&overlaps, overlap);
    }
    volume -= union_of(&overlaps);
    free(overlaps.values);
    free(overlap);
    return volume;
}

// Sweeps down the last axis. Each box adds to the cross-section, and that addition runs to the
// origin.
static long double union_of(const Vectors *boxes)
{
    const size_t count = boxes->count, last = boxes->dimensions - 1;
    Ranked *order = NEW(Ranked, count);
    for (size_t b = 0; b < count; b++)
        order[b] = (Ranked){-vector_at(boxes, b)[last], b};
    sort_ranked(order, count);
    Staircase stairs = {NEW(Step, last <= 2 ? count : 0), 0, 0};
    Vectors section = {NEW(double, last <= 2 ? 0 : count * last), 0, last};
    long double volume = 0;
    for (size_t b = 0; b < count; b++) {
        const double *box = vector_at(boxes, order[b].index);
        if (last <= 2) {
            stairs.area = 0;
            add_step(&stairs, (Step){last > 0 ? box[0] : 1, last > 1 ? box[1] : 1});
            volume += stairs.area * box[last];
        } else {
            volume += added_volume(&section, box) * box[last];
            absorb(&section, box);
        }
    }
    FREE_ALL(order, stairs.steps, section.values);
    return volume;
}

double hypervolume(const Vectors *vectors, const double *reference)
{
    Vectors boxes = {NEW(double, vectors->count * vectors->dimensions), 0, vectors->dimensions};
    bool is_infinite = false;
    for (size_t v = 0; v < vectors->count; v++) {
        double *box = vector_at(&boxes, boxes.count), least = INFINITY, most = 0;
        for (size_t d = 0; d < vectors->dimensions; d++) {
            box[d] = reference[d] - vector_at(vectors, v)[d];
            least = MIN(least, box[d]);
            most = MAX(most, box[d]);
        }
        boxes.count += least > 0;
        is_infinite = is_infinite || (least > 0 && isinf(most));
    }
    const double volume = is_infinite ? INFINITY : (double)union_of(&boxes);
    free(boxes.values);
    return volume;
}
