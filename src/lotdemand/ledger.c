#include "ledger.h"

void ledger_free(Ledger *ledger)
{
    dictionary_free(&ledger->groups);
    dictionary_free(&ledger->product_names);
    dictionary_free(&ledger->branches);
    dictionary_free(&ledger->sizes);
    tally_free(&ledger->products);
    tally_free(&ledger->shelves);
    tally_free(&ledger->product_days);
    tally_free(&ledger->sales);
    tally_free(&ledger->supplies);
    free(ledger->days);
}
