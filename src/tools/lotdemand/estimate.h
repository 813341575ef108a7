// Equation 1 of Gaul, Kurz and Rambau, up to its scale.
#pragma once

#include "tally.h"

// A cell is a row's number times the sizes, plus a size's number.
typedef struct {
    const Entry *sales; // of a product in a cell, not below 0; once each if offers are listed
    size_t count, products, rows, sizes;
    const Entry *places; // of the rows: group and branch
    size_t groups;
    bool lists_offers; // with a sale of 0 if need be; else each product was offered everywhere
} History;

// For each product, what one piece of it adds to the equation's sum.
double *weights_of_pieces(const History *history);
// Sums up each pair of product and row. Returns the sales, with those pairs in place of products.
Entry *sales_by_pair(const History *history, Tally *pairs);
// The history as if a product were another one in each row.
History history_within_rows(const History *history, const Tally *pairs, const Entry *sales);

// Both return a demand for each cell: NaN where offers are listed, and no product that sold had
// one.
double *estimate_jointly(const History *history);
double *estimate_separately(const History *history);
