// Fronts, ranks, boxes and volumes agree with their definitions, on data full of ties.
#include "base/memory.h"
#include "base/rng.h"
#include "expect.h"
#include "models/front/choice.h"
#include "tools/pareto/front.h"
#include "tools/pareto/hypervolume.h"

#include <math.h>

enum { TRIALS = 420, MOST_DIMENSIONS = 7, SIDE = 4 };

static Vectors draw_vectors(size_t count, size_t dimensions, size_t variety, bool has_infinities,
                            Rng *rng)
{
    const Vectors vectors = {NEW(double, count *dimensions), count, dimensions};
    const bool is_tilted = rng_chance(rng, 0.5);
    for (size_t v = 0; v < count; v++)
        for (size_t d = 0; d < dimensions; d++) {
            double *vector = vector_at(&vectors, v);
            vector[d] = (double)rng_below(rng, variety);
            vector[d] = is_tilted && d == 1 && isfinite(vector[0]) ? (double)variety - 1 - vector[0]
                                                                   : vector[d];
            vector[d] = has_infinities && rng_chance(rng, 0.02) ? INFINITY : vector[d];
        }
    return vectors;
}

static size_t count_better(const double *a, const double *b, size_t dimensions)
{
    size_t count = 0;
    for (size_t d = 0; d < dimensions; d++)
        count += a[d] < b[d];
    return count;
}

static uint32_t rank_of(const Vectors *vectors, size_t v, uint32_t *known)
{
    uint32_t rank = 1;
    for (size_t other = 0; other < vectors->count && !known[v]; other++) {
        const double *a = vector_at(vectors, other), *b = vector_at(vectors, v);
        if (count_better(a, b, vectors->dimensions) && !count_better(b, a, vectors->dimensions)) {
            const uint32_t behind = rank_of(vectors, other, known) + 1;
            rank = MAX(rank, behind);
        }
    }
    return known[v] = known[v] ? known[v] : rank;
}

static bool is_repeat(const Vectors *vectors, size_t v)
{
    const size_t dimensions = vectors->dimensions;
    for (size_t other = 0; other < v; other++)
        if (!count_better(vector_at(vectors, other), vector_at(vectors, v), dimensions) &&
            !count_better(vector_at(vectors, v), vector_at(vectors, other), dimensions))
            return true;
    return false;
}

static Front stream(const Vectors *vectors, const FrontRules *rules)
{
    Front front = {.vectors.dimensions = vectors->dimensions};
    for (size_t v = 0; v < vectors->count; v++)
        if (front_may_take(&front, vector_at(vectors, v)))
            front_add(&front, rules, vector_at(vectors, v), v, text_after(text_of("abcde"), v % 5));
    return front;
}

static void ranks_by_definition(size_t trial, Rng *rng)
{
    const size_t count = 1 + rng_below(rng, trial % 5 ? 60 : 900), variety = trial % 3 ? 5 : 1000;
    const Vectors vectors = draw_vectors(count, 1 + trial % MOST_DIMENSIONS, variety, true, rng);
    const FrontRules rules = {rng_chance(rng, 0.3), rng_chance(rng, 0.3), 2};
    Front front = stream(&vectors, &rules);
    uint32_t *ranks = front_sift(&front, &rules), *known = NEW(uint32_t, count);
    size_t row = 0;
    for (size_t v = 0; v < count; v++) {
        const uint32_t rank = rank_of(&vectors, v, known);
        if ((rank > 1 && !rules.all_ranks) || (rules.unique && is_repeat(&vectors, v)))
            continue;
        EXPECT(row < front.vectors.count && front.rows[row].number == v && ranks[row] == rank,
               "trial %zu", trial);
        EXPECT(text_equal(front_text(&front, row), text_after(text_of("abcde"), v % 5)),
               "trial %zu", trial);
        row++;
    }
    EXPECT(row == front.vectors.count, "trial %zu", trial);
    free(ranks);
    free(known);
    free(vectors.values);
    front_free(&front);
}

// Every vector has one kept within a box of it, and no two that are kept are as close as that.
static void boxes_cover_the_front(size_t trial, Rng *rng)
{
    const size_t dimensions = 2 + trial % 3;
    const double sizes[] = {10, 7, 20, 10};
    const Vectors vectors = draw_vectors(80, dimensions, 100, false, rng);
    uint32_t *is_kept = thin_by_boxes(&vectors, sizes);
    for (size_t v = 0; v < vectors.count; v++) {
        size_t covering = 0;
        for (size_t other = 0; other < vectors.count; other++) {
            bool covers = is_kept[other];
            for (size_t d = 0; d < dimensions; d++)
                covers = covers && floor(vector_at(&vectors, other)[d] / sizes[d]) <=
                                       floor(vector_at(&vectors, v)[d] / sizes[d]);
            covering += covers;
        }
        EXPECT(is_kept[v] ? covering == 1 : covering >= 1, "trial %zu", trial);
    }
    free(is_kept);
    free(vectors.values);
}

static void volume_counts_cells(size_t trial, Rng *rng)
{
    const size_t dimensions = 1 + trial % 6;
    const Vectors vectors = draw_vectors(rng_below(rng, 25), dimensions, SIDE + 2, true, rng);
    const double reference[] = {SIDE, SIDE, SIDE, SIDE, SIDE, SIDE};
    size_t cells = 0;
    for (size_t cell = 0; cell < (size_t)1 << 2 * dimensions; cell++) {
        double corner[MOST_DIMENSIONS];
        bool is_covered = false;
        for (size_t d = 0; d < dimensions; d++)
            corner[d] = (double)((cell >> 2 * d) % SIDE);
        for (size_t v = 0; v < vectors.count; v++)
            is_covered = is_covered || !count_better(corner, vector_at(&vectors, v), dimensions);
        cells += is_covered;
    }
    EXPECT(hypervolume(&vectors, reference) == (double)cells, "trial %zu", trial);
    free(vectors.values);
}

int main(void)
{
    Rng rng = rng_seeded(1);
    for (size_t trial = 0; trial < TRIALS; trial++) {
        ranks_by_definition(trial, &rng);
        boxes_cover_the_front(trial, &rng);
        volume_counts_cells(trial, &rng);
    }
    return EXIT_SUCCESS;
}
