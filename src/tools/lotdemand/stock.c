#include "stock.h"

#include "base/memory.h"
#include "base/sort.h"

// For each product day its number, under which two spellings of a date are one.
static size_t *number_days(const Ledger *ledger, size_t *first_day)
{
    Buckets products = days_by_product(ledger);
    size_t *numbers = NEW(size_t, ledger->product_days.count), count = 0;
    for (size_t p = 0; p < products.count; p++) {
        const size_t *days = bucket_members(&products, p);
        for (size_t d = 0; d < bucket_size(&products, p); d++) {
            count += d == 0 || day_of(ledger, days[d]) > day_of(ledger, days[d - 1]);
            numbers[days[d]] = count - 1;
        }
        first_day[p + 1] = count;
    }
    buckets_free(&products);
    return numbers;
}

static Buckets sales_by_offer(const Ledger *ledger, int32_t until)
{
    size_t *offer_of = NEW(size_t, ledger->sales.count);
    for (size_t s = 0; s < ledger->sales.count; s++) {
        const Entry sale = ledger->sales.entries[s];
        offer_of[s] = day_of(ledger, sale.first) > until
                          ? NONE
                          : tally_find(&ledger->supplies,
                                       ledger->product_days.entries[sale.first].first, sale.second);
    }
    const Buckets offers = buckets_of(offer_of, ledger->sales.count, ledger->supplies.count);
    free(offer_of);
    return offers;
}

// The sales are ranked by their days. What sold beyond its supply was restocked, and so lasted
// until its last sale; with no known supply, nothing sells out.
static Offer follow_offer(const Ledger *ledger, const bool *counts, const Ranked *sales,
                          size_t count, double supply, double *day_sales)
{
    double ever = 0, gone = 0, today = 0;
    for (size_t s = 0; s < count; s++)
        ever += ledger->sales.entries[sales[s].index].sum;
    Offer offer = {.last_day = NONE};
    for (size_t s = 0; s < count && offer.last_day == NONE; s++) {
        const Entry sale = ledger->sales.entries[sales[s].index];
        const size_t day = (size_t)sales[s].key;
        gone += sale.sum;
        today = (s > 0 && sales[s - 1].key == sales[s].key ? today : 0) + sale.sum;
        offer.sold += counts[sale.first] ? sale.sum : 0;
        day_sales[day] += counts[sale.first] ? sale.sum : 0;
        const bool ends_day = s + 1 == count || sales[s + 1].key > sales[s].key;
        if (ends_day && is_sold_out(gone, supply > 0 ? MAX(supply, ever) : 0))
            offer = (Offer){offer.sold, day, today};
    }
    offer.sold = MAX(offer.sold, 0);
    return offer;
}

Stock follow_stock(const Ledger *ledger, const bool *counts, int32_t until)
{
    const Stock stock = {NEW(Offer, ledger->supplies.count),
                         NEW(size_t, ledger->products.count + 1),
                         NEW(double, ledger->product_days.count)};
    size_t *numbers = number_days(ledger, stock.first_day), capacity = 0;
    Buckets offers = sales_by_offer(ledger, until);
    Ranked *sales = NULL;
    for (size_t o = 0; o < offers.count; o++) {
        const size_t *members = bucket_members(&offers, o), count = bucket_size(&offers, o);
        RESERVE(sales, capacity, count);
        for (size_t s = 0; s < count; s++)
            sales[s] =
                (Ranked){(double)numbers[ledger->sales.entries[members[s]].first], members[s]};
        sort_ranked(sales, count);
        stock.offers[o] = follow_offer(ledger, counts, sales, count,
                                       ledger->supplies.entries[o].sum, stock.day_sales);
    }
    for (size_t day = 0; day < ledger->product_days.count; day++)
        stock.day_sales[day] = MAX(stock.day_sales[day], 0);
    buckets_free(&offers);
    FREE_ALL(numbers, sales);
    return stock;
}

void stock_free(Stock *stock)
{
    FREE_ALL(stock->offers, stock->first_day, stock->day_sales);
}
