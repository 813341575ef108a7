#include "ledger.h"

#include "base/memory.h"
#include "base/message.h"

Buckets days_by_product(const Ledger *ledger)
{
    const size_t count = ledger->product_days.count;
    Ranked *order = NEW(Ranked, count);
    size_t *product_of = NEW(size_t, count);
    for (size_t d = 0; d < count; d++)
        order[d] = (Ranked){day_of(ledger, d), d};
    sort_ranked(order, count);
    for (size_t d = 0; d < count; d++)
        product_of[d] = ledger->product_days.entries[order[d].index].first;
    const Buckets products = buckets_of(product_of, count, ledger->products.count);
    for (size_t d = 0; d < count; d++)
        products.members[d] = order[products.members[d]].index;
    FREE_ALL(order, product_of);
    return products;
}

Text name_of_product(const Ledger *ledger, size_t product)
{
    return dictionary_text(&ledger->product_names, ledger->products.entries[product].second);
}

void complete_supplies(Ledger *ledger)
{
    const size_t listed = ledger->supplies.count;
    for (size_t s = 0; s < ledger->sales.count; s++) {
        const Entry sale = ledger->sales.entries[s];
        if (sale.sum > 0)
            tally_add(&ledger->supplies, ledger->product_days.entries[sale.first].first,
                      sale.second, 0);
    }
    const size_t added = ledger->supplies.count - listed;
    if (added == 0)
        return;
    const Entry first = ledger->supplies.entries[listed],
                shelf = ledger->shelves.entries[first.second];
    warn("--supply lacks %zu offer%s that sold, such as \"%.*s\" in branch \"%.*s\" and size "
         "\"%.*s\"; a sale counts as an offer",
         added, plural(added), SHOWN(name_of_product(ledger, first.first)),
         SHOWN(dictionary_text(&ledger->branches, shelf.first)),
         SHOWN(dictionary_text(&ledger->sizes, shelf.second)));
}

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
