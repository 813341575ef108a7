#include "window.h"

#include "base/memory.h"
#include "lost_sales.h"

#include <math.h>

// Marks those of a product's days that count. They are in order, and one may come in two spellings.
static void mark_days(const Ledger *ledger, Window window, const Ranked *days, size_t count,
                      double supply, bool *counts)
{
    const Entry *entries = ledger->product_days.entries;
    double ever = 0, sold = 0, first = INFINITY;
    for (size_t d = 0; d < count; d++) {
        counts[days[d].index] = false;
        ever += entries[days[d].index].sum;
        first = entries[days[d].index].sum > 0 ? fmin(first, days[d].key) : first;
    }
    const double enough = window.sell_through > 0
                              ? fmax(supply, ever) * window.sell_through / 100 * (1 - 1e-12)
                              : INFINITY;
    for (size_t d = 0; d < count; d++) {
        const bool is_new_day = d > 0 && days[d].key > days[d - 1].key && days[d].key > first;
        if (is_new_day &&
            (sold >= enough || (window.days > 0 && days[d].key - first >= (double)window.days)))
            return;
        counts[days[d].index] = days[d].key >= first;
        sold += counts[days[d].index] ? entries[days[d].index].sum : 0;
    }
}

static bool *days_that_count(const Ledger *ledger, Window window)
{
    bool *counts = NEW(bool, ledger->product_days.count);
    Ranked *days = NEW(Ranked, ledger->product_days.count);
    Buckets products = days_by_product(ledger);
    for (size_t p = 0; p < products.count; p++) {
        size_t count = 0;
        for (size_t m = 0; m < bucket_size(&products, p); m++) {
            const size_t member = bucket_members(&products, p)[m];
            const int32_t day = day_of(ledger, member);
            counts[member] = day >= window.period.from && day <= window.period.until;
            if (counts[member])
                days[count++] = (Ranked){day, member};
        }
        if (window.days > 0 || window.sell_through > 0)
            mark_days(ledger, window, days, count, ledger->products.entries[p].sum, counts);
    }
    buckets_free(&products);
    free(days);
    return counts;
}

// Where a product's shelf has a return, its first entry gets the sum of all. The others, which are
// most, can stay apart.
static void net_returns(Tally *sales)
{
    Entry *const end = sales->entries + sales->count;
    Tally nets = {0};
    for (const Entry *sale = sales->entries; sale < end; sale++)
        if (sale->sum < 0)
            tally_add(&nets, sale->first, sale->second, 0);
    Entry **firsts = NEW(Entry *, nets.count);
    for (Entry *sale = sales->entries; nets.count > 0 && sale < end; sale++) {
        const size_t net = tally_find(&nets, sale->first, sale->second);
        if (net != NONE && firsts[net]) {
            firsts[net]->sum += sale->sum;
            sale->sum = 0;
        } else if (net != NONE) {
            firsts[net] = sale;
        }
    }
    free(firsts);
    tally_free(&nets);
}

static Tally sales_in_stock(const Ledger *ledger, Window window)
{
    bool *counts = days_that_count(ledger, window);
    Stock stock = follow_stock(ledger, counts, window.period.until);
    const Tally sales = sales_with_lost_ones(ledger, &stock);
    stock_free(&stock);
    free(counts);
    return sales;
}

// A shelf whose sales are all too late keeps its place, with 0.
Tally counted_sales(Ledger *ledger, Window window)
{
    if (window.is_in_stock)
        return sales_in_stock(ledger, window);
    const bool is_whole = window.days == 0 && window.sell_through == 0 &&
                          window.period.from == INT32_MIN && window.period.until == INT32_MAX;
    bool *counts = is_whole ? NULL : days_that_count(ledger, window);
    Tally sales = ledger->sales;
    ledger->sales = (Tally){0};
    for (Entry *sale = sales.entries; sale < sales.entries + sales.count; sale++) {
        sale->sum = is_whole || counts[sale->first] ? sale->sum : 0;
        sale->first = ledger->product_days.entries[sale->first].first;
    }
    free(counts);
    if (!is_whole)
        net_returns(&sales);
    return sales;
}
