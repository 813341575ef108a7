#include "hungarian.h"

#include "base/memory.h"

#include <math.h>

// One more column, at the end, holds the row that is being added.
typedef struct {
    const double *costs;
    size_t columns;
    double *row_duals, *column_duals, *distances;
    size_t *row_of, *previous;
    bool *is_reached;
} Matching;

// One step of Dijkstra's search on reduced costs. Returns the nearest column not yet reached.
static size_t reach_from(const Matching *matching, size_t column)
{
    const size_t row = matching->row_of[column], columns = matching->columns;
    size_t nearest = NONE;
    matching->is_reached[column] = true;
    for (size_t c = 0; c < columns; c++) {
        if (matching->is_reached[c])
            continue;
        const double reduced = matching->costs[row * columns + c] - matching->row_duals[row] -
                               matching->column_duals[c];
        matching->previous[c] = reduced < matching->distances[c] ? column : matching->previous[c];
        matching->distances[c] = MIN(matching->distances[c], reduced);
        nearest =
            nearest == NONE || matching->distances[c] < matching->distances[nearest] ? c : nearest;
    }
    ASSERT(nearest != NONE);
    const double step = matching->distances[nearest];
    for (size_t c = 0; c <= columns; c++)
        if (matching->is_reached[c]) {
            matching->row_duals[matching->row_of[c]] += step;
            matching->column_duals[c] -= step;
        } else {
            matching->distances[c] -= step;
        }
    return nearest;
}

static void add_row(const Matching *matching, size_t row)
{
    size_t column = matching->columns;
    matching->row_of[column] = row;
    CLEAR(matching->is_reached, matching->columns + 1);
    for (size_t c = 0; c <= matching->columns; c++)
        matching->distances[c] = INFINITY;
    while (matching->row_of[column] != NONE)
        column = reach_from(matching, column);
    for (; column != matching->columns; column = matching->previous[column])
        matching->row_of[column] = matching->row_of[matching->previous[column]];
}

size_t *cheapest_matching(const double *costs, size_t rows, size_t columns)
{
    ASSERT(rows <= columns);
    const size_t length = columns + 1;
    const Matching matching = {.costs = costs,
                               .columns = columns,
                               .row_duals = NEW(double, rows),
                               .column_duals = NEW(double, length),
                               .distances = NEW(double, length),
                               .row_of = NEW(size_t, length),
                               .previous = NEW(size_t, length),
                               .is_reached = NEW(bool, length)};
    for (size_t c = 0; c < columns; c++)
        matching.row_of[c] = NONE;
    for (size_t row = 0; row < rows; row++)
        add_row(&matching, row);
    size_t *column_of = NEW(size_t, rows);
    for (size_t c = 0; c < columns; c++)
        if (matching.row_of[c] != NONE)
            column_of[matching.row_of[c]] = c;
    FREE_ALL(matching.row_duals, matching.column_duals, matching.distances, matching.row_of,
             matching.previous, matching.is_reached);
    return column_of;
}
