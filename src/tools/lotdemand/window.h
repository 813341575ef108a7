// Which days of each product count.
#pragma once

#include "calendar.h"
#include "ledger.h"

typedef struct {
    Period period;
    // Within the period. Either may be 0, for no limit.
    size_t days;
    double sell_through; // in percent
    bool is_in_stock;    // each offer counts only until it sold out, and is then estimated
} Window;

// Takes the sales out of the ledger, and returns them by product and shelf. A pair may come more
// than once, but not beside a return.
Tally counted_sales(Ledger *ledger, Window window);
