// What was sold and supplied, summed over the rows that have the same key.
#pragma once

#include "base/dictionary.h"
#include "base/sort.h"
#include "tally.h"

// Each pair's number stands for it in the pairs below. Start with zeros.
typedef struct {
    Dictionary groups; // the values of --by, each with a NUL after it
    Dictionary product_names, branches, sizes;
    Tally products;     // group and name; the sum is the supply
    Tally shelves;      // branch and size
    Tally product_days; // product and the label of a day, which is 0 if days do not matter
    Tally sales;        // product's day and shelf
    Tally supplies;     // product and shelf
    int32_t *days;      // for each label
} Ledger;

static inline int32_t day_of(const Ledger *ledger, size_t product_day)
{
    return ledger->days[ledger->product_days.entries[product_day].second];
}

// A supply of 0 is one that is not known.
static inline bool is_sold_out(double sold, double supply)
{
    return supply > 0 && sold >= supply * (1 - 1e-12);
}

// Each product's product days, in order. One day may come in two spellings.
Buckets days_by_product(const Ledger *ledger);
Text name_of_product(const Ledger *ledger, size_t product);
// What sold was there, whatever the supplies say. Adds what they lack, with a warning.
void complete_supplies(Ledger *ledger);
void ledger_free(Ledger *ledger);
