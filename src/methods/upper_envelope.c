#include "upper_envelope.h"

#include "base/memory.h"

#include <math.h>

void envelope_start(Envelope *envelope, Lines lines, size_t last_query)
{
    envelope->lines = lines;
    envelope->last_query = last_query;
    envelope->older = reallocate(envelope->older, last_query + 1, sizeof *envelope->older);
    envelope->split = envelope->added = envelope->hull.count = envelope->hull.best = 0;
}

void envelope_free(Envelope *envelope)
{
    free(envelope->hull.facets);
    free(envelope->older);
}

INLINE Facet facet_of(const Lines *lines, size_t line, double direction)
{
    const double shift = lines->anchors ? lines->slopes[line] * lines->anchors[line] : 0;
    return (Facet){direction * lines->slopes[line], lines->heights[line] - shift, (uint32_t)line};
}

// By differences, since the heights of neighbours may agree in all the digits that a double has.
INLINE bool overtakes(Facet steeper, Facet flatter, double x)
{
    return (steeper.slope - flatter.slope) * x > flatter.intercept - steeper.intercept;
}

// Slopes come in rising order.
INLINE void hull_add(Hull *hull, Facet next)
{
    if (next.intercept == -INFINITY)
        return;
    RESERVE(hull->facets, hull->capacity, hull->count + 1);
    Facet *facets = hull->facets;
    size_t count = hull->count;
    if (count > 0 && facets[count - 1].slope == next.slope) {
        if (facets[count - 1].intercept >= next.intercept)
            return;
        count--;
    }
    for (; count > 1; count--) {
        const Facet a = facets[count - 2], b = facets[count - 1];
        if ((a.intercept - b.intercept) * (next.slope - b.slope) <
            (b.intercept - next.intercept) * (b.slope - a.slope))
            break;
    }
    facets[count] = next;
    hull->best = MIN(hull->best, count);
    hull->count = count + 1;
}

// Heights rise and then fall along the hull, and the top moves little from query to query.
INLINE uint32_t hull_best(Hull *hull, double x)
{
    if (hull->count == 0)
        return NO_LINE;
    const Facet *facets = hull->facets;
    size_t best = hull->best;
    while (best + 1 < hull->count && overtakes(facets[best + 1], facets[best], x))
        best++;
    while (best > 0 && !overtakes(facets[best], facets[best - 1], x))
        best--;
    hull->best = best;
    return facets[best].line;
}

// A hull cannot lose lines. So when the window has moved past the split, all that it holds become
// older lines, whose queries are answered at once from the last back, where the window only grows.
static void move_split(Envelope *envelope, size_t query)
{
    const Lines *lines = &envelope->lines;
    Hull *hull = &envelope->hull;
    const size_t split = lines->end[query];
    envelope->split = envelope->added = split;
    size_t after = query, line = split;
    while (after <= envelope->last_query && lines->first[after] < split)
        after++;
    hull->count = hull->best = 0;
    while (after-- > query) {
        while (line > lines->first[after])
            hull_add(hull, facet_of(lines, --line, -1));
        envelope->older[after] = hull_best(hull, -lines->xs[after]);
    }
    hull->count = hull->best = 0;
}

uint32_t envelope_best(Envelope *envelope, size_t query)
{
    const Lines *lines = &envelope->lines;
    const size_t first = lines->first[query], end = lines->end[query];
    const double x = lines->xs[query];
    if (first >= end)
        return NO_LINE;
    if (first > envelope->split)
        move_split(envelope, query);
    while (envelope->added < end)
        hull_add(&envelope->hull, facet_of(lines, envelope->added++, 1));
    const uint32_t newer = hull_best(&envelope->hull, x);
    const uint32_t older = first < envelope->split ? envelope->older[query] : NO_LINE;
    if (newer == NO_LINE || older == NO_LINE)
        return MIN(newer, older);
    return overtakes(facet_of(lines, newer, 1), facet_of(lines, older, 1), x) ? newer : older;
}
