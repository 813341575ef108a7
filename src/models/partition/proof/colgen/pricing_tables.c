#include "pricing_tables.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

// So dear that no plan with an empty group is under the cutoff.
static const double EMPTY_FEE = 5;

size_t kind_of_slot(const PricingTables *tables, size_t slot)
{
    const Size size = tables->scaled->instance->sizes[slot];
    size_t kind = 0;
    while (kind < tables->kinds &&
           (tables->sizes[kind].least != size.least || tables->sizes[kind].most != size.most))
        kind++;
    return kind;
}

static void list_kinds(PricingTables *tables)
{
    const Instance *instance = tables->scaled->instance;
    for (size_t slot = 0; slot < instance->k; slot++) {
        const size_t kind = kind_of_slot(tables, slot), count = tables->kind_limits[kind].most + 1;
        tables->kinds += kind == tables->kinds;
        tables->sizes[kind] = instance->sizes[slot];
        tables->kind_limits[kind] = (KindLimit){count, count, EMPTY_FEE};
    }
    tables->kind_limits[tables->kinds].most = instance->sizes[instance->k].most;
}

static void list_nearest(PricingTables *tables)
{
    const size_t rows = tables->scaled->rows;
    Ranked *order = NEW(Ranked, rows);
    for (size_t row = 0; row < rows; row++) {
        for (size_t other = 0; other < rows; other++)
            order[other] =
                (Ranked){other == row ? INFINITY : costs_from(tables->scaled, row)[other], other};
        sort_ranked(order, rows);
        for (size_t r = 0; r < rows; r++)
            tables->nearest[row * rows + r] = (uint32_t)order[r].index;
    }
    free(order);
}

static void count_ticks(PricingTables *tables)
{
    const ScaledInstance *scaled = tables->scaled;
    double largest = 1e-9;
    for (size_t pair = 0; pair < scaled->rows * scaled->rows; pair++)
        largest = fmax(largest, fabs(scaled->costs[pair]));
    tables->most_ticks = INT32_MAX / 8 / (int32_t)scaled->rows;
    tables->tick = largest / tables->most_ticks;
    for (size_t pair = 0; pair < scaled->rows * scaled->rows; pair++)
        tables->ticks[pair] = (int32_t)floor(scaled->costs[pair] / tables->tick + 0.5);
}

PricingTables pricing_tables_of(const ScaledInstance *scaled)
{
    const size_t k = scaled->instance->k, pairs = scaled->rows * scaled->rows;
    PricingTables tables = {.scaled = scaled,
                            .sizes = NEW(Size, k),
                            .kind_limits = NEW(KindLimit, k + 1),
                            .nearest = NEW(uint32_t, pairs),
                            .ticks = NEW(int32_t, pairs)};
    list_kinds(&tables);
    list_nearest(&tables);
    count_ticks(&tables);
    return tables;
}

void pricing_tables_free(PricingTables *tables)
{
    FREE_ALL(tables->sizes, tables->kind_limits, tables->nearest, tables->ticks);
}
