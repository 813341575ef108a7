#include "gaps.h"

#include "base/memory.h"
#include "base/sort.h"
#include "geo/paths/dijkstra.h"

#include <math.h>

enum { FEWEST_ROWS = 40, SAMPLES = 8 };

static const double FIRST_TOLL = 3, TOLL_GROWTH = 10, LAST_TOLL = 300;

bool has_many_gaps(const Distances *rows)
{
    if (!rows->matrix.values || rows->matrix.filler || rows->matrix.has_negatives ||
        rows->count < FEWEST_ROWS)
        return false;
    double *values = NEW(double, rows->count);
    size_t gaps = 0;
    for (size_t s = 0; s < SAMPLES; s++) {
        distances_from(rows, s * rows->count / SAMPLES, rows, values);
        for (size_t other = 0; other < rows->count; other++)
            gaps += isinf(values[other]) != 0;
    }
    free(values);
    return 2 * gaps > SAMPLES * rows->count;
}

bool lacks_pairs(const Distances *rows, size_t groups)
{
    const size_t *starts = rows->matrix.starts;
    bool *is_seen = NEW(bool, rows->matrix.order);
    size_t most = 0, places = 0;
    for (size_t row = 0; starts && row < rows->count; row++) {
        const size_t place = place_in_matrix(rows, row);
        most = MAX(most, starts[place + 1] - starts[place]);
        places += !is_seen[place];
        is_seen[place] = true;
    }
    free(is_seen);
    return most * groups < places;
}

// Its nodes are the places of the matrix, and lengths are shares of the longest.
static Graph graph_of_finite_pairs(const Distances *rows, double *longest)
{
    const Matrix *matrix = &rows->matrix;
    bool *is_in = NEW(bool, matrix->order);
    for (size_t row = 0; row < rows->count; row++)
        is_in[place_in_matrix(rows, row)] = true;
    Edge *edges = NULL;
    size_t count = 0, capacity = 0;
    for (size_t from = 0; from < matrix->order; from++) {
        const size_t first = matrix->starts ? matrix->starts[from] : from * matrix->order,
                     end = matrix->starts ? matrix->starts[from + 1] : first + matrix->order;
        for (size_t cell = first; is_in[from] && cell < end; cell++) {
            const size_t to = matrix->starts ? matrix->columns[cell] : cell - first;
            if (to <= from || !is_in[to])
                continue;
            const double there = matrix->values[cell],
                         back = matrix->values[cell_of(matrix, to, from)], least = MIN(there, back);
            if (isinf(least))
                continue;
            *longest = fmax(*longest, isinf(MAX(there, back)) ? least : MAX(there, back));
            RESERVE(edges, capacity, count + 1);
            edges[count++] = (Edge){(uint32_t)from, (uint32_t)to, least, least};
        }
    }
    *longest = *longest > 0 ? *longest : 1;
    for (Edge *edge = edges; edge && edge < edges + count; edge++)
        edge->there = edge->back = edge->there / *longest;
    const Graph graph = graph_of(edges, count, matrix->order);
    FREE_ALL(edges, is_in);
    return graph;
}

// Each landmark is the place that is farthest from those before it. Returns the piece's extent.
static double survey_piece(Dijkstra *search, Graph graph, size_t source, double offset,
                           double *least, GapFiller *filler)
{
    double extent = 0;
    for (size_t turn = 0; turn <= LANDMARKS; turn++) {
        Ranked farthest = {-1, source};
        begin_dijkstra(search, graph, source);
        for (Ranked next = settle_next(search); next.index != NONE; next = settle_next(search)) {
            least[next.index] = turn < 2 ? next.key : MIN(least[next.index], next.key);
            farthest = least[next.index] > farthest.key ? (Ranked){least[next.index], next.index}
                                                        : farthest;
            filler->ways[next.index][turn % LANDMARKS] = (float)(offset + next.key);
            extent = MAX(extent, next.key);
        }
        source = farthest.index;
    }
    return extent;
}

// The pieces of the graph lie in a row.
GapFiller new_gap_filler(const Distances *rows)
{
    const size_t order = rows->matrix.order;
    GapFiller filler = {.ways = allocate(order, sizeof *filler.ways)};
    const Graph graph = graph_of_finite_pairs(rows, &filler.unit);
    filler.toll = FIRST_TOLL;
    Dijkstra search = {0};
    double *least = NEW(double, order), offset = 1;
    for (size_t row = 0; row < rows->count; row++)
        if (*filler.ways[place_in_matrix(rows, row)] == 0)
            offset += 1 + 2 * survey_piece(&search, graph, place_in_matrix(rows, row), offset,
                                           least, &filler);
    dijkstra_free(&search);
    graph_free(&graph);
    free(least);
    return filler;
}

bool raise_toll(GapFiller *filler)
{
    filler->toll *= TOLL_GROWTH;
    return filler->toll <= LAST_TOLL;
}

// Whole distances stay whole.
VECTORIZED void fill_gaps(const GapFiller *filler, size_t place, const Distances *to,
                          double *values)
{
    const float *own = filler->ways[place];
    const bool is_whole = filler->unit == floor(filler->unit);
    for (size_t j = 0; j < to->count; j++) {
        if (!isinf(values[j]))
            continue;
        const float *other = filler->ways[place_in_matrix(to, j)];
        float halves[LANDMARKS / 2];
        AS_VECTORS
        for (size_t l = 0; l < LANDMARKS / 2; l++) {
            const float first = fabsf(own[l] - other[l]),
                        second = fabsf(own[l + LANDMARKS / 2] - other[l + LANDMARKS / 2]);
            halves[l] = MAX(first, second);
        }
        const float first = MAX(halves[0], halves[1]), second = MAX(halves[2], halves[3]);
        const double filled = filler->unit * (filler->toll + MAX(first, second));
        values[j] = is_whole ? ceil(filled) : filled;
    }
}
