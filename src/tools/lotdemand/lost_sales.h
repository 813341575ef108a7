// Estimates what offers would have sold, had they not sold out. While an offer is in stock, its
// sales are a Poisson process with the rate
//     pace(product, day) * size * branch * cell * pair(product, branch)
// which is the model of Andersen and Gill (1982). The last three factors are gamma frailties about
// 1, whose spread is estimated too. The EM algorithm fits it, with the time of day at which an
// offer sold out as the missing datum.
#pragma once

#include "stock.h"

// Returns, for each product and shelf, the sales and the lost ones together.
Tally sales_with_lost_ones(const Ledger *ledger, const Stock *stock);
