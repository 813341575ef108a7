// What pricing needs to know of a claim, whatever the prices.
#pragma once

#include "methods/colgen/pricing.h"
#include "models/partition/proof/normalized.h"

// Groups with the same range of sizes are one kind. A row that is left out is a group of one more.
typedef struct {
    const Claim *claim;
    size_t kinds; // less that one
    Size *sizes;
    Quota *quotas;
    uint32_t *nearest; // for each row, all others from the cheapest
    int32_t *ticks; // the costs as whole numbers, so small that a row's differences add up safely
    int32_t most_ticks;
    double tick;
} Catalogue;

Catalogue catalogue_of(const Claim *claim);
void catalogue_free(Catalogue *catalogue);
size_t kind_of_slot(const Catalogue *catalogue, size_t slot);
