#include "sheet.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "shrinkage.h"

#include <math.h>

static const double SLIGHT_SHARE = 0.05, MANY_SOLD_OUT = 0.2;

// Has each offer once, with a sale of 0 if need be.
static Tally sales_of_offers(const Ledger *ledger, Tally sales)
{
    const Tally *supplies = &ledger->supplies;
    const Tally offers = {.entries = CLONE(supplies->entries, supplies->count),
                          .count = supplies->count};
    for (size_t o = 0; o < offers.count; o++)
        offers.entries[o].sum = 0;
    for (const Entry *sale = sales.entries; sale < sales.entries + sales.count; sale++)
        if (sale->sum > 0)
            offers.entries[tally_find(supplies, sale->first, sale->second)].sum += sale->sum;
    tally_free(&sales);
    return offers;
}

static void warn_of_sellouts(const Ledger *ledger, const Tally *offers)
{
    size_t count = 0;
    for (size_t o = 0; o < offers->count; o++)
        count += is_sold_out(offers->entries[o].sum, ledger->supplies.entries[o].sum);
    if ((double)count > MANY_SOLD_OUT * (double)offers->count)
        warn("%zu of %zu offers sold out, so the estimate leans towards what was supplied; "
             "--in-stock corrects that",
             count, offers->count);
}

// Keeps the sales in the scope, now by cell, and lays out the rows and sizes that they are in.
static void place_sales(Sheet *sheet, Tally *sales)
{
    const Ledger *ledger = sheet->ledger;
    const Scope *scope = sheet->scope;
    const size_t sizes = ledger->sizes.count;
    for (size_t group = 0; group < ledger->groups.count; group++)
        for (size_t b = 0; b < scope->branch_count; b++)
            tally_add(&sheet->rows, group, scope->branches[b], 0);
    size_t kept = 0;
    for (size_t s = 0; s < sales->count; s++) {
        const Entry sale = sales->entries[s], shelf = ledger->shelves.entries[sale.second];
        const size_t group = ledger->products.entries[sale.first].first;
        sheet->has_size[group * sizes + shelf.second] = true;
        if (!scope->has_branch[shelf.first])
            continue;
        const size_t cell = tally_add(&sheet->rows, group, shelf.first, 0) * sizes + shelf.second;
        if (cell > UINT32_MAX)
            die("%zu branches in %zu sizes are over the limit of 2^32 cells", sheet->rows.count,
                sizes);
        if (scope->has_size[shelf.second])
            sales->entries[kept++] = (Entry){sale.first, (uint32_t)cell, MAX(sale.sum, 0)};
    }
    sales->count = kept;
}

// A product with a handful of sales, such as a misspelt one, puts its whole weight on a few cells.
static void warn_of_slight_products(const Sheet *sheet, const double *sold)
{
    const Ledger *ledger = sheet->ledger;
    const double cells =
        (double)(sheet->rows.count * sheet->scope->size_count) / (double)ledger->groups.count;
    size_t count = 0, first = 0;
    for (size_t p = 0; p < ledger->products.count; p++) {
        const size_t group = ledger->products.entries[p].first;
        const double mean = sheet->sold[group] / fmax(sheet->products[group], 1);
        if (sold[p] > 0 && sold[p] < SLIGHT_SHARE * fmin(mean, 2 * cells) && count++ == 0)
            first = p;
    }
    Scratch scratch;
    if (count > 0)
        warn("%zu product%s sold very little, such as \"%.*s\" with %s, but each counts as much as "
             "any other; consider leaving such out",
             count, plural(count), SHOWN(name_of_product(ledger, first)),
             number_string(sold[first], &scratch));
}

static void count_products(Sheet *sheet, const Tally *sales)
{
    const Tally *products = &sheet->ledger->products;
    double *sold = NEW(double, products->count);
    size_t selling = 0;
    for (const Entry *sale = sales->entries; sale < sales->entries + sales->count; sale++)
        sold[sale->first] += sale->sum;
    for (size_t p = 0; p < products->count; p++) {
        sheet->products[products->entries[p].first] += sold[p] > 0;
        sheet->sold[products->entries[p].first] += sold[p];
        selling += sold[p] > 0;
    }
    if (selling == 0)
        die("no product sold anything in the branches, sizes and days that count");
    inform("the estimate rests on %zu of %zu product%s", selling, products->count,
           plural(products->count));
    warn_of_slight_products(sheet, sold);
    free(sold);
}

// A size is empty only where it belongs to other groups.
static void share_strange_sizes(Sheet *sheet)
{
    const size_t groups = sheet->ledger->groups.count, sizes = sheet->ledger->sizes.count;
    for (size_t size = 0; size < sizes; size++) {
        bool is_known = false;
        for (size_t group = 0; group < groups; group++)
            is_known |= sheet->has_size[group * sizes + size];
        for (size_t group = 0; group < groups && !is_known; group++)
            sheet->has_size[group * sizes + size] = true;
    }
}

// With no offer there is no evidence, which is not the same as no sales.
static void fill_gaps(Sheet *sheet)
{
    const Ledger *ledger = sheet->ledger;
    const size_t sizes = ledger->sizes.count;
    size_t gaps = 0, first = 0;
    for (size_t cell = 0; cell < sheet->rows.count * sizes; cell++) {
        const size_t size = cell % sizes, group = sheet->rows.entries[cell / sizes].first;
        const bool is_shown = sheet->scope->has_size[size] &&
                              sheet->has_size[group * sizes + size] && sheet->products[group] > 0;
        if (isnan(sheet->demand[cell]) && is_shown && gaps++ == 0)
            first = cell;
        sheet->demand[cell] = is_shown ? fmax(sheet->demand[cell], 0) : NAN;
    }
    if (gaps > 0)
        warn("nothing is known of %zu cell%s, such as size \"%.*s\" in branch \"%.*s\", where no "
             "product that sold was offered; the demand there is 0",
             gaps, plural(gaps), SHOWN(dictionary_text(&ledger->sizes, first % sizes)),
             SHOWN(dictionary_text(&ledger->branches, sheet->rows.entries[first / sizes].second)));
}

Sheet fill_sheet(const Ledger *ledger, const Scope *scope, Tally sales, Method method)
{
    const size_t groups = ledger->groups.count, sizes = ledger->sizes.count;
    const bool lists_offers = ledger->supplies.count > 0;
    Sheet sheet = {.ledger = ledger,
                   .scope = scope,
                   .has_size = NEW(bool, groups *sizes),
                   .sold = NEW(double, groups),
                   .products = NEW(double, groups)};
    if (lists_offers)
        sales = sales_of_offers(ledger, sales);
    if (lists_offers && !method.has_lost_sales)
        warn_of_sellouts(ledger, &sales);
    place_sales(&sheet, &sales);
    share_strange_sizes(&sheet);
    count_products(&sheet, &sales);
    const History history = {sales.entries,    sales.count, ledger->products.count,
                             sheet.rows.count, sizes,       sheet.rows.entries,
                             groups,           lists_offers};
    sheet.demand = (method.is_separate ? estimate_separately : estimate_jointly)(&history);
    if (method.shrinks)
        shrink_curves(&history, method.is_separate, sheet.demand);
    else if (verbosity != QUIET)
        warn_of_thin_branches(&history, sheet.demand);
    fill_gaps(&sheet);
    tally_free(&sales);
    return sheet;
}

static void put_group(const Sheet *sheet, size_t group, const Ranked *rows, size_t count,
                      double total, Writer *writer, Output *output)
{
    const Ledger *ledger = sheet->ledger;
    const size_t sizes = ledger->sizes.count;
    long double sum = 0;
    for (size_t r = 0; r < count; r++)
        for (size_t size = 0; size < sizes; size++)
            sum += fmax(sheet->demand[rows[r].index * sizes + size], 0);
    for (size_t r = 0; r < count; r++) {
        for (Text rest = dictionary_text(&ledger->groups, group), value;
             rest.length > 0 && text_next_item(&rest, '\0', &value);)
            put_text(writer, value);
        put_text(writer,
                 dictionary_text(&ledger->branches, sheet->rows.entries[rows[r].index].second));
        for (size_t s = 0; s < sheet->scope->size_count; s++)
            put_number(writer,
                       (double)(sheet->demand[rows[r].index * sizes + sheet->scope->sizes[s]] /
                                sum * total));
        end_row(writer);
        flush_if_full(writer, output);
    }
}

double *totals_of_groups(const Sheet *sheet, const TotalsFile *file, double total)
{
    const Dictionary *groups = &sheet->ledger->groups;
    double *totals = NEW(double, groups->count);
    for (size_t group = 0; group < groups->count; group++) {
        if (sheet->products[group] == 0)
            continue;
        const size_t row = file ? row_of_total(file, dictionary_text(groups, group)) : NONE;
        totals[group] = file        ? table_number(&file->table, row, file->column)
                        : total > 0 ? total
                                    : sheet->sold[group] / sheet->products[group];
        if (file && totals[group] < 0)
            refuse_cell(&file->table, row, file->column, "is negative");
    }
    return totals;
}

void write_sheet(const Sheet *sheet, const double *totals, Writer *writer)
{
    const Ledger *ledger = sheet->ledger;
    Output output = output_open(NULL);
    put_text(writer, text_of("branch"));
    for (size_t s = 0; s < sheet->scope->size_count; s++)
        put_text(writer, dictionary_text(&ledger->sizes, sheet->scope->sizes[s]));
    end_row(writer);
    Ranked *rows = NEW(Ranked, sheet->rows.count);
    for (size_t r = 0; r < sheet->rows.count; r++)
        rows[r] = (Ranked){sheet->rows.entries[r].first, r};
    sort_ranked(rows, sheet->rows.count);
    for (size_t group = 0, begin = 0, end = 0; group < ledger->groups.count; group++, begin = end) {
        while (end < sheet->rows.count && rows[end].key == (double)group)
            end++;
        if (sheet->products[group] > 0)
            put_group(sheet, group, rows + begin, end - begin, totals[group], writer, &output);
        else
            warn("--by: \"%s\" sold nothing that counts, and is left out",
                 dictionary_text(&ledger->groups, group).bytes);
    }
    flush_writer(writer, &output);
    output_close(&output);
    free(rows);
}

void sheet_free(Sheet *sheet)
{
    tally_free(&sheet->rows);
    FREE_ALL(sheet->has_size, sheet->sold, sheet->products, sheet->demand);
}
