// Which days of each product count.
#pragma once

#include "ledger.h"

// Either may be 0, for no limit.
typedef struct {
    size_t days;
    double sell_through; // in percent
} Window;

// Takes the sales out of the ledger, and returns them by product and shelf. A pair may come more
// than once, but not beside a return.
Tally counted_sales(Ledger *ledger, Window window);
