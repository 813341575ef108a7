// A random set of a grid's squares, dissolved, covers exactly those squares, and keeps only the
// edges that have a square on one side.
#include "base/memory.h"
#include "base/rng.h"
#include "expect.h"
#include "geo/dissolve.h"

enum { TRIALS = 500, SIDE = 7, SQUARES = SIDE * SIDE };

static Point corner_of(size_t square)
{
    const size_t line = square / SIDE;
    return (Point){(double)(square % SIDE), (double)line};
}

static Geometry square_at(Point corner, bool is_clockwise)
{
    static const Point STEPS[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    Geometry square = {0};
    begin_shape(&square, LINE_STRING, OUTER_RING);
    for (size_t s = 0; s < LENGTH(STEPS); s++) {
        const Point step = STEPS[is_clockwise ? LENGTH(STEPS) - 1 - s : s];
        add_point(&square, (Point){corner.x + step.x, corner.y + step.y});
    }
    return square;
}

// How often the ring goes around the point, anticlockwise. All its edges are one step long.
static int winding_number(const Geometry *shape, const Path *ring, Point point)
{
    int turns = 0;
    for (size_t p = ring->first + 1; p < ring->first + ring->count; p++) {
        const Point from = shape->points[p - 1], to = shape->points[p];
        if (from.x > point.x && (from.y < point.y) != (to.y < point.y))
            turns += to.y > from.y ? 1 : -1;
    }
    return turns;
}

// Inside an outer ring, and in none of the holes that follow it.
static int polygons_around(const Geometry *shape, Point point, size_t trial)
{
    int count = 0, own = 0;
    for (size_t p = 0; p < shape->path_count; p++) {
        const int turns = winding_number(shape, &shape->paths[p], point);
        own = turns + (shape->paths[p].kind == OUTER_RING ? 0 : own);
        EXPECT(own == 0 || own == 1, "trial %zu", trial);
        count += turns;
    }
    return count;
}

static void run_trial(const Geometry *squares, size_t trial)
{
    Rng rng = rng_seeded(trial);
    const double share = rng_unit(&rng);
    bool is_chosen[SQUARES];
    size_t chosen[SQUARES], count = 0, edges = 0;
    for (size_t s = 0; s < SQUARES; s++) {
        is_chosen[s] = rng_chance(&rng, share);
        if (!is_chosen[s])
            continue;
        chosen[count++] = s;
        edges += 4U - (s % SIDE > 0 && is_chosen[s - 1] ? 2U : 0U) -
                 (s >= SIDE && is_chosen[s - SIDE] ? 2U : 0U);
    }
    Geometry whole = dissolve(squares, chosen, count);
    EXPECT(whole.point_count - whole.path_count == edges, "trial %zu", trial);
    for (size_t s = 0; s < SQUARES; s++) {
        const Point middle = {corner_of(s).x + 0.5, corner_of(s).y + 0.5};
        EXPECT(polygons_around(&whole, middle, trial) == is_chosen[s], "trial %zu", trial);
    }
    geometry_free(&whole);
}

int main(void)
{
    Geometry *squares = NEW(Geometry, SQUARES);
    for (size_t s = 0; s < SQUARES; s++)
        squares[s] = square_at(corner_of(s), s % 3 == 0);
    for (size_t trial = 0; trial < trial_count(TRIALS); trial++)
        run_trial(squares, trial);
    for (size_t s = 0; s < SQUARES; s++)
        geometry_free(&squares[s]);
    free(squares);
}
