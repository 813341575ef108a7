#include "pricing_tables.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

// So dear that no plan with an empty group is under the cutoff.
static const double EMPTY_FEE = 5;

size_t kind_of_slot(const Catalogue *catalogue, size_t slot)
{
    const Size size = catalogue->claim->problem->sizes[slot];
    size_t kind = 0;
    while (kind < catalogue->kinds &&
           (catalogue->sizes[kind].least != size.least || catalogue->sizes[kind].most != size.most))
        kind++;
    return kind;
}

static void list_kinds(Catalogue *catalogue)
{
    const Problem *problem = catalogue->claim->problem;
    for (size_t slot = 0; slot < problem->k; slot++) {
        const size_t kind = kind_of_slot(catalogue, slot), count = catalogue->quotas[kind].most + 1;
        catalogue->kinds += kind == catalogue->kinds;
        catalogue->sizes[kind] = problem->sizes[slot];
        catalogue->quotas[kind] = (Quota){count, count, EMPTY_FEE};
    }
    catalogue->quotas[catalogue->kinds].most = problem->sizes[problem->k].most;
}

static void list_nearest(Catalogue *catalogue)
{
    const size_t rows = catalogue->claim->rows;
    Ranked *order = NEW(Ranked, rows);
    for (size_t row = 0; row < rows; row++) {
        for (size_t other = 0; other < rows; other++)
            order[other] =
                (Ranked){other == row ? INFINITY : costs_from(catalogue->claim, row)[other], other};
        sort_ranked(order, rows);
        for (size_t r = 0; r < rows; r++)
            catalogue->nearest[row * rows + r] = (uint32_t)order[r].index;
    }
    free(order);
}

static void count_ticks(Catalogue *catalogue)
{
    const Claim *claim = catalogue->claim;
    double largest = 1e-9;
    for (size_t pair = 0; pair < claim->rows * claim->rows; pair++)
        largest = fmax(largest, fabs(claim->costs[pair]));
    catalogue->most_ticks = INT32_MAX / 8 / (int32_t)claim->rows;
    catalogue->tick = largest / catalogue->most_ticks;
    for (size_t pair = 0; pair < claim->rows * claim->rows; pair++)
        catalogue->ticks[pair] = (int32_t)floor(claim->costs[pair] / catalogue->tick + 0.5);
}

Catalogue catalogue_of(const Claim *claim)
{
    const size_t k = claim->problem->k, pairs = claim->rows * claim->rows;
    Catalogue catalogue = {.claim = claim,
                           .sizes = NEW(Size, k),
                           .quotas = NEW(Quota, k + 1),
                           .nearest = NEW(uint32_t, pairs),
                           .ticks = NEW(int32_t, pairs)};
    list_kinds(&catalogue);
    list_nearest(&catalogue);
    count_ticks(&catalogue);
    return catalogue;
}

void catalogue_free(Catalogue *catalogue)
{
    FREE_ALL(catalogue->sizes, catalogue->quotas, catalogue->nearest, catalogue->ticks);
}
