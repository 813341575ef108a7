// Equation 1 of Gaul, Kurz and Rambau, up to its scale.
#pragma once

#include "tally.h"

// A cell is a row's number times the sizes, plus a size's number.
typedef struct {
    const Entry *sales; // of a product in a cell, not below 0; once each if offers are listed
    size_t count, products, rows, sizes;
    bool lists_offers; // with a sale of 0 if need be; else each product was offered everywhere
} History;

// Both return a demand for each cell: NaN where offers are listed, and no product that sold had
// one.
double *estimate_jointly(const History *history);
double *estimate_separately(const History *history);
