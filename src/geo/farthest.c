#include "farthest.h"

#include "base/memory.h"
#include "base/sort.h"
#include "halving.h"

enum { FEW_ROWS = 128 };

static const double SLACK = 1 + 1e-9; // for rounding

typedef struct {
    const Distances *rows;
    Distances plain; // in the same order as theirs, and a metric
    double floor;    // in those; a row whose farthest is nearer may be passed over
    double *farthest;
} Scan;

static void compare_all(const Scan *scan, const size_t *rows, size_t count, const size_t *others,
                        size_t other_count)
{
    Distances own = distances_subset(scan->rows, rows, count);
    double *values = NEW(double, count), *farthest = NEW(double, count);
    for (size_t o = 0; o < other_count; o++)
        for (size_t way = 0; way <= own.matrix.is_asymmetric; way++) {
            (way ? distances_to : distances_from)(scan->rows, others[o], &own, values);
            // Only points are sure to be at no distance from themselves.
            if (rows == others)
                values[o] = 0;
            keep_greatest(farthest, values, count);
        }
    for (size_t r = 0; r < count; r++)
        scan->farthest[rows[r]] = farthest[r];
    distances_free(&own);
    FREE_ALL(values, farthest);
}

// Moves the half that is nearer to one end to the front. Returns a row in the middle, with the
// radius around it.
static Ranked halve(const Distances *plain, size_t *rows, size_t count)
{
    Distances own = distances_subset(plain, rows, count);
    double *near = NEW(double, count), *far = NEW(double, count);
    Ranked *order = NEW(Ranked, count);
    distances_from(&own, 0, &own, far);
    distances_from(&own, place_of_greatest(far, count), &own, near);
    distances_from(&own, place_of_greatest(near, count), &own, far);
    for (size_t r = 0; r < count; r++) {
        order[r] = (Ranked){near[r] - far[r], rows[r]};
        far[r] = -MAX(near[r], far[r]);
    }
    const size_t middle = place_of_greatest(far, count);
    distances_from(&own, middle, &own, near);
    const Ranked ball = {near[place_of_greatest(near, count)], rows[middle]};
    select_least(order, count, count / 2);
    for (size_t r = 0; r < count; r++)
        rows[r] = order[r].index;
    distances_free(&own);
    FREE_ALL(near, far, order);
    return ball;
}

static void scan_rows(const Scan *scan, size_t *rows, size_t count, const size_t *others,
                      size_t other_count)
{
    if (MIN(count, other_count) <= FEW_ROWS) {
        compare_all(scan, rows, count, others, other_count);
        return;
    }
    const Ranked ball = halve(&scan->plain, rows, count);
    Distances theirs = distances_subset(&scan->plain, others, other_count);
    double *values = NEW(double, other_count);
    size_t *kept = NEW(size_t, other_count), kept_count = 0;
    distances_from(&scan->plain, ball.index, &theirs, values);
    const size_t top = place_of_greatest(values, other_count);
    const double least = MAX(values[top] - ball.key, scan->floor);
    for (size_t o = 0; o < other_count; o++)
        if ((values[o] + ball.key) * SLACK >= least)
            kept[kept_count++] = others[o];
    distances_free(&theirs);
    free(values);
    if (ball.key == 0) {
        compare_all(scan, rows, count, others + top, 1);
    } else if (kept_count > 0) {
        scan_rows(scan, rows, count / 2, kept, kept_count);
        scan_rows(scan, rows + count / 2, count - count / 2, kept, kept_count);
    }
    free(kept);
}

static void scan_all(const Distances *rows, bool wants_each, double *farthest)
{
    Scan scan = {rows, *rows, 0, NULL};
    scan.farthest = farthest;
    scan.plain.rounding = UNROUNDED;
    scan.plain.is_squared = false;
    if (rows->metric.kind == SQEUCLIDEAN || rows->metric.kind == COSINE)
        scan.plain.metric.kind = EUCLIDEAN;
    size_t *all = new_sequence(rows->count), *others = new_sequence(rows->count);
    const bool is_metric = !rows->matrix.values && obeys_triangles(&scan.plain);
    for (size_t sweep = 0, end = 0; is_metric && !wants_each && sweep < 3; sweep++) {
        distances_from(&scan.plain, end, &scan.plain, farthest);
        end = place_of_greatest(farthest, rows->count);
        scan.floor = farthest[end];
    }
    CLEAR(farthest, rows->count);
    if (is_metric)
        scan_rows(&scan, all, rows->count, others, rows->count);
    else
        compare_all(&scan, all, rows->count, all, rows->count);
    FREE_ALL(all, others);
}

void farthest_distances(const Distances *rows, double *farthest)
{
    scan_all(rows, true, farthest);
}

Pair farthest_pair(const Distances *rows)
{
    double *values = NEW(double, rows->count), *back = NEW(double, rows->count);
    scan_all(rows, false, values);
    const size_t from = place_of_greatest(values, rows->count);
    distances_from(rows, from, rows, values);
    distances_to(rows, from, rows, back);
    keep_greatest(values, back, rows->count);
    values[from] = 0;
    const size_t to = place_of_greatest(values, rows->count);
    const Pair pair = {from, to, values[to]};
    FREE_ALL(values, back);
    return pair;
}
