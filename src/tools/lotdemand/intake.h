// Streams sales and supplies into the ledger.
#pragma once

#include "calendar.h"
#include "ledger.h"
#include "write/writer.h"

typedef struct {
    InputOptions input;
    const char *by, *from, *until;
    DateOrder date_order;
    bool days_matter;
    size_t threads;
} IntakeOptions;

// Puts the names of the columns of --by, as the input has them. Returns the days of --from and
// --until.
Period read_sales(Ledger *ledger, const char *path, const IntakeOptions *options, Writer *header);
// The sales come first, for they tell a product's group if this file does not.
void read_supplies(Ledger *ledger, const char *path, const IntakeOptions *options);
