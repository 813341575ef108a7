// When each offer sold out, and what it sold until then.
#pragma once

#include "ledger.h"

// One product on one shelf.
typedef struct {
    double sold;      // on the days that count, until it sold out
    size_t last_day;  // on which it sold out; NONE if it did not
    double last_sold; // on that day
} Offer;

// The days on which a product sold anything are numbered in order, product after product.
typedef struct {
    Offer *offers;     // as the ledger's supplies
    size_t *first_day; // of each product, and after the last one
    double *day_sales; // of the offers in stock; 0 on a day that does not count
} Stock;

// `counts` says that of each of the ledger's product days. Sales on earlier days use up stock too,
// and those after `until` are unknown.
Stock follow_stock(const Ledger *ledger, const bool *counts, int32_t until);
void stock_free(Stock *stock);
