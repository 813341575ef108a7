#include "separation.h"

#include "base/memory.h"

#include <math.h>

// In a round, for each row.
enum { NEW_TRIANGLES = 4, NEW_CLIQUES = 2, CLIQUE_TRIES = 4 };

static const double LEAST_EXCESS = 0.02;

typedef struct {
    Lagrangian *lagrangian;
    uint32_t *leaders; // each once
    size_t count;
    double *shares; // among them
    Pool found;     // the cost is minus the excess
} Inspection;

static void find_excesses(const Inspection *inspection, size_t a, double *restrict excesses,
                          double *restrict apexes)
{
    const size_t count = inspection->count;
    for (size_t b = 0; b < a; b++)
        excesses[b] = 0;
    for (size_t apex = 0; apex < count; apex++) {
        const double *shares = inspection->shares + apex * count, first = shares[a];
        for (size_t b = 0; b < a && first > LEAST_EXCESS; b++) {
            apexes[b] = first + shares[b] > excesses[b] ? (double)apex : apexes[b];
            excesses[b] = MAX(excesses[b], first + shares[b]);
        }
    }
    for (size_t b = 0; b < a; b++)
        excesses[b] -= 1 + inspection->shares[a * count + b];
}

// The worst for each third pair.
static void find_triangles(Inspection *inspection)
{
    const uint32_t *leaders = inspection->leaders;
    const size_t count = inspection->count;
    double *excesses = NEW(double, count), *apexes = NEW(double, count);
    for (size_t a = 0; a < count; a++) {
        find_excesses(inspection, a, excesses, apexes);
        for (size_t b = 0; b < a; b++) {
            const size_t apex = (size_t)apexes[b];
            const uint32_t rows[] = {leaders[a], leaders[b], leaders[apex]};
            if (excesses[b] > LEAST_EXCESS && apex != a && apex != b)
                add_candidate(&inspection->found, (Candidate){rows, 3, rows[2], -excesses[b]});
        }
    }
    inspection->lagrangian->work += (double)(count * count * count) / 6;
    free(excesses);
    free(apexes);
}

static void add_shares(const Inspection *inspection, size_t member, double sign, double *sums)
{
    for (size_t other = 0; other < inspection->count; other++)
        sums[other] += sign * inspection->shares[member * inspection->count + other];
    sums[member] += sign * (double)inspection->count;
}

// Each place in turn goes to the row that shares least with the others.
static void find_clique(Inspection *inspection, size_t first, size_t second, double *sums)
{
    const size_t size = inspection->lagrangian->claim->problem->k + 1;
    uint32_t members[RANK + 1] = {(uint32_t)first, (uint32_t)second};
    CLEAR(sums, inspection->count);
    add_shares(inspection, first, 1, sums);
    add_shares(inspection, second, 1, sums);
    for (size_t turn = 2; turn < 2 * size; turn++) {
        if (turn == size)
            continue;
        uint32_t *member = &members[turn < size ? turn : turn - size];
        if (turn > size)
            add_shares(inspection, *member, -1, sums);
        for (uint32_t other = 0; other < inspection->count; other++)
            *member = sums[other] < sums[*member] ? other : *member;
        add_shares(inspection, *member, 1, sums);
    }
    double excess = 1;
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < i; j++)
            excess -= inspection->shares[members[i] * inspection->count + members[j]];
    for (size_t i = 0; i < size; i++)
        members[i] = inspection->leaders[members[i]];
    if (excess > LEAST_EXCESS)
        add_candidate(&inspection->found, (Candidate){members, size, CLIQUE, -excess});
    inspection->lagrangian->work += (double)(4 * size * inspection->count);
}

static void find_cliques(Inspection *inspection, Rng *rng)
{
    const size_t count = inspection->count;
    double *sums = NEW(double, count);
    for (size_t try = 0; try < CLIQUE_TRIES * count; try++)
        find_clique(inspection, try % count, (try + 1 + rng_below(rng, count - 1)) % count, sums);
    free(sums);
}

static void take_worst(Inspection *inspection, size_t wanted, Pool *facets)
{
    Pool *found = &inspection->found;
    Ranked *order = NEW(Ranked, found->count);
    for (size_t f = 0; f < found->count; f++)
        order[f] = (Ranked){candidate_at(found, f).cost, f};
    select_least(order, found->count, wanted);
    for (size_t f = 0; f < MIN(found->count, wanted); f++) {
        Candidate facet = candidate_at(found, order[f].index);
        facet.cost = 0;
        if (!has_candidate(facets, facet))
            add_candidate(facets, facet);
        inspection->lagrangian->work += (double)facets->count / 2;
    }
    pool_free(found);
    free(order);
}

void renew_facets(Lagrangian *lagrangian, Rng *rng)
{
    Embedding *node = lagrangian->node;
    const size_t rows = lagrangian->claim->rows;
    Inspection inspection = {lagrangian, NEW(uint32_t, rows), 0, NEW(double, rows *rows), {0}};
    for (uint32_t row = 0; row < rows; row++)
        if (node->rules.leaders[row] == row)
            inspection.leaders[inspection.count++] = row;
    for (size_t a = 0; a < inspection.count; a++)
        for (size_t b = 0; b < inspection.count; b++)
            inspection.shares[a * inspection.count + b] =
                lagrangian
                    ->shares[inspection.leaders[a] * lagrangian->stride + inspection.leaders[b]];
    Pool kept = {0};
    for (size_t f = 0; f < node->facets.count; f++)
        if (candidate_at(&node->facets, f).cost != 0)
            add_candidate(&kept, candidate_at(&node->facets, f));
    find_triangles(&inspection);
    take_worst(&inspection, NEW_TRIANGLES * rows, &kept);
    if (inspection.count > lagrangian->claim->problem->k)
        find_cliques(&inspection, rng);
    take_worst(&inspection, NEW_CLIQUES * rows, &kept);
    pool_free(&node->facets);
    node->facets = kept;
    read_facets(lagrangian);
    free(inspection.leaders);
    free(inspection.shares);
}
