#include "separation.h"

#include "base/memory.h"
#include "base/sort.h"

// In a round, for each row.
enum { NEW_TRIANGLES = 4, NEW_CLIQUES = 2, CLIQUE_TRIES = 4 };

static const double LEAST_EXCESS = 0.02;

typedef struct {
    AugmentedLagrangian *lagrangian;
    uint32_t *leaders; // each once
    size_t count;
    double *shares; // among them
    Pool found;     // the cost is minus the excess
} Separation;

static void find_excesses(const Separation *separation, size_t a, double *restrict excesses,
                          double *restrict apexes)
{
    const size_t count = separation->count;
    for (size_t b = 0; b < a; b++)
        excesses[b] = 0;
    for (size_t apex = 0; apex < count; apex++) {
        const double *shares = separation->shares + apex * count, first = shares[a];
        for (size_t b = 0; b < a && first > LEAST_EXCESS; b++) {
            apexes[b] = first + shares[b] > excesses[b] ? (double)apex : apexes[b];
            excesses[b] = MAX(excesses[b], first + shares[b]);
        }
    }
    for (size_t b = 0; b < a; b++)
        excesses[b] -= 1 + separation->shares[a * count + b];
}

// The worst for each third pair.
static void find_triangles(Separation *separation)
{
    const uint32_t *leaders = separation->leaders;
    const size_t count = separation->count;
    double *excesses = NEW(double, count), *apexes = NEW(double, count);
    for (size_t a = 0; a < count; a++) {
        find_excesses(separation, a, excesses, apexes);
        for (size_t b = 0; b < a; b++) {
            const size_t apex = (size_t)apexes[b];
            const uint32_t rows[] = {leaders[a], leaders[b], leaders[apex]};
            if (excesses[b] > LEAST_EXCESS && apex != a && apex != b)
                add_candidate(&separation->found, (Candidate){rows, 3, rows[2], -excesses[b]});
        }
    }
    separation->lagrangian->work += (double)(count * count * count) / 6;
    free(excesses);
    free(apexes);
}

static void add_shares(const Separation *separation, size_t member, double sign, double *sums)
{
    for (size_t other = 0; other < separation->count; other++)
        sums[other] += sign * separation->shares[member * separation->count + other];
    sums[member] += sign * (double)separation->count;
}

// Each place in turn goes to the row that shares least with the others.
static void find_clique(Separation *separation, size_t first, size_t second, double *sums)
{
    const size_t size = separation->lagrangian->scaled->instance->k + 1;
    uint32_t members[RANK + 1] = {(uint32_t)first, (uint32_t)second};
    CLEAR(sums, separation->count);
    add_shares(separation, first, 1, sums);
    add_shares(separation, second, 1, sums);
    for (size_t turn = 2; turn < 2 * size; turn++) {
        if (turn == size)
            continue;
        uint32_t *member = &members[turn < size ? turn : turn - size];
        if (turn > size)
            add_shares(separation, *member, -1, sums);
        for (uint32_t other = 0; other < separation->count; other++)
            *member = sums[other] < sums[*member] ? other : *member;
        add_shares(separation, *member, 1, sums);
    }
    double excess = 1;
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < i; j++)
            excess -= separation->shares[members[i] * separation->count + members[j]];
    for (size_t i = 0; i < size; i++)
        members[i] = separation->leaders[members[i]];
    if (excess > LEAST_EXCESS)
        add_candidate(&separation->found, (Candidate){members, size, CLIQUE, -excess});
    separation->lagrangian->work += (double)(4 * size * separation->count);
}

static void find_cliques(Separation *separation, Rng *rng)
{
    const size_t count = separation->count;
    double *sums = NEW(double, count);
    for (size_t try = 0; try < CLIQUE_TRIES * count; try++)
        find_clique(separation, try % count, (try + 1 + rng_below(rng, count - 1)) % count, sums);
    free(sums);
}

static void take_worst(Separation *separation, size_t wanted, Pool *facets)
{
    Pool *found = &separation->found;
    Ranked *order = NEW(Ranked, found->count);
    for (size_t f = 0; f < found->count; f++)
        order[f] = (Ranked){candidate_at(found, f).cost, f};
    select_least(order, found->count, wanted);
    for (size_t f = 0; f < MIN(found->count, wanted); f++) {
        Candidate facet = candidate_at(found, order[f].index);
        facet.cost = 0;
        if (!has_candidate(facets, facet))
            add_candidate(facets, facet);
        separation->lagrangian->work += (double)facets->count / 2;
    }
    pool_free(found);
    free(order);
}

void renew_facets(AugmentedLagrangian *lagrangian, Rng *rng)
{
    SdpNode *node = lagrangian->node;
    const size_t rows = lagrangian->scaled->rows;
    Separation separation = {lagrangian, NEW(uint32_t, rows), 0, NEW(double, rows *rows), {0}};
    for (uint32_t row = 0; row < rows; row++)
        if (node->decisions.leaders[row] == row)
            separation.leaders[separation.count++] = row;
    for (size_t a = 0; a < separation.count; a++)
        for (size_t b = 0; b < separation.count; b++)
            separation.shares[a * separation.count + b] =
                lagrangian
                    ->shares[separation.leaders[a] * lagrangian->stride + separation.leaders[b]];
    Pool kept = {0};
    for (size_t f = 0; f < node->facets.count; f++)
        if (candidate_at(&node->facets, f).cost != 0)
            add_candidate(&kept, candidate_at(&node->facets, f));
    find_triangles(&separation);
    take_worst(&separation, NEW_TRIANGLES * rows, &kept);
    if (separation.count > lagrangian->scaled->instance->k)
        find_cliques(&separation, rng);
    take_worst(&separation, NEW_CLIQUES * rows, &kept);
    pool_free(&node->facets);
    node->facets = kept;
    read_facets(lagrangian);
    free(separation.leaders);
    free(separation.shares);
}
