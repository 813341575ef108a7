// What pricing needs to know of an instance, whatever the duals.
#pragma once

#include "methods/colgen/pricing.h"
#include "models/partition/proof/scaled_instance.h"

// Groups with the same range of sizes are one kind. A row that is left out is a group by itself, of
// an extra kind.
typedef struct {
    const ScaledInstance *scaled;
    size_t kinds; // not counting the extra one
    Size *sizes;
    KindLimit *kind_limits;
    uint32_t *nearest; // for each row, all others from the cheapest
    int32_t *ticks; // the costs as whole numbers, so small that a row's differences add up safely
    int32_t most_ticks;
    double tick;
} PricingTables;

PricingTables pricing_tables_of(const ScaledInstance *scaled);
void pricing_tables_free(PricingTables *tables);
size_t kind_of_slot(const PricingTables *tables, size_t slot);
