#include "ordering.h"

#include "base/memory.h"
#include "base/sort.h"

// A cell of fewer nodes is only cut across its longer side.
enum { LEAST_COMPARED = 64 };

static const Point DIRECTIONS[] = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};

typedef struct {
    const Graph *graph;
    const Point *positions;
    size_t *halves, half_count; // each node's in the latest cut that it was part of
} Dissection;

static bool borders_on(const Dissection *dissection, size_t node, size_t half)
{
    const Graph *graph = dissection->graph;
    for (size_t arc = graph->firsts[node]; arc < graph->firsts[node + 1]; arc++)
        if (dissection->halves[graph->heads[arc]] == half)
            return true;
    return false;
}

// Orders the cell as one half, the other, and then the nodes of that which border on the first.
// Returns how many those are.
static size_t cut(Dissection *dissection, Ranked *cell, size_t count, Point direction)
{
    const size_t half = ++dissection->half_count;
    for (size_t n = 0; n < count; n++)
        cell[n].key = dot(dissection->positions[cell[n].index], direction);
    select_least(cell, count, count / 2);
    for (size_t n = 0; n < count / 2; n++)
        dissection->halves[cell[n].index] = half;
    size_t end = count;
    for (size_t n = count; n-- > count / 2;)
        if (borders_on(dissection, cell[n].index, half)) {
            const Ranked node = cell[n];
            cell[n] = cell[--end];
            cell[end] = node;
        }
    return count - end;
}

static Point best_direction(Dissection *dissection, Ranked *cell, size_t count)
{
    Box box = EMPTY_BOX;
    for (size_t n = 0; n < count; n++)
        box = box_with(box, dissection->positions[cell[n].index]);
    Ranked best = {INFINITY, box.high.x - box.low.x < box.high.y - box.low.y};
    for (size_t d = 0; d < LENGTH(DIRECTIONS) && count >= LEAST_COMPARED; d++) {
        const double size = (double)cut(dissection, cell, count, DIRECTIONS[d]);
        best = size < best.key ? (Ranked){size, d} : best;
    }
    return DIRECTIONS[best.index];
}

static void dissect(Dissection *dissection, Ranked *cell, size_t count)
{
    if (count <= 2)
        return;
    const Point direction = best_direction(dissection, cell, count);
    const size_t rest = count - cut(dissection, cell, count, direction);
    // In order along the cut, a cell's border is a few runs of nodes, which suits vector code.
    for (size_t n = rest; n < count; n++)
        cell[n].key = dot(dissection->positions[cell[n].index], (Point){-direction.y, direction.x});
    sort_ranked(cell + rest, count - rest);
    dissect(dissection, cell, count / 2);
    dissect(dissection, cell + count / 2, rest - count / 2);
}

size_t *nested_dissection_order(const Graph *graph, const Point *positions)
{
    const size_t count = graph->node_count;
    Dissection dissection = {graph, positions, NEW(size_t, count), 0};
    Ranked *cell = NEW(Ranked, count);
    size_t *order = NEW(size_t, count);
    for (size_t node = 0; node < count; node++)
        cell[node].index = node;
    dissect(&dissection, cell, count);
    for (size_t rank = 0; rank < count; rank++)
        order[rank] = cell[rank].index;
    FREE_ALL(cell, dissection.halves);
    return order;
}
