// What the user asks of kcenter-line: its own options, and the columns and the file that they name.
#pragma once

#include "models/bands/instance.h"
#include "table/table.h"

// NaN for an end that is not given.
typedef struct {
    double low, high;
} Wanted;

typedef struct {
    double *prices, *weights; // of all rows of the table
    PriceLimits *limits;      // the same, or NULL
    PriceRules rules;         // but for the target and the cap
    Wanted alpha, revenue;    // one of them has a low end
} Request;

typedef struct {
    double max_offset, step, ending;
    bool is_offset_a_percentage;
    const char *ladder, *floor, *ceiling;
} PriceOptions;

static inline bool has_cap(const Request *request)
{
    return !isnan(request->alpha.high) || !isnan(request->revenue.high);
}

void add_price_options(Command *command, PriceOptions *options, Request *request);
// Checks the options against each other, and completes the rules.
void settle_price_options(const PriceOptions *options, Request *request);
void read_request(const PriceOptions *options, const char *by, Table *table, Request *request);
void price_request_free(Request *request);
