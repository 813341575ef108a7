#include "intake.h"

#include "calendar.h"
#include "ids.h"
#include "memory.h"
#include "message.h"
#include "stream.h"
#include "wearing.h"

enum { ROWS_PER_CHUNK = 2048 };

typedef struct {
    Ledger *ledger;
    TableStream stream;
    size_t product, branch, size, amount; // columns
    size_t *by_columns, by_count;
    Buffer key;
} Intake;

static Intake open_intake(Ledger *ledger, const char *path, const InputOptions *options,
                          const char *side, const char *amount)
{
    Intake intake = {.ledger = ledger, .stream = stream_open(path, options, side)};
    Header *header = &intake.stream.table.header;
    intake.product = required_column(header, "product");
    intake.branch = required_column(header, "branch");
    intake.size = required_column(header, "size");
    intake.amount = required_column(header, amount);
    return intake;
}

static bool next_chunk(Intake *intake)
{
    Table *table = &intake->stream.table;
    if (!stream_next(&intake->stream, ROWS_PER_CHUNK)) {
        if (table->earlier_rows == 0)
            die("%s: there is a header, but no rows", table->header.file);
        return false;
    }
    table_refuse_short_rows(table);
    table_mark_read(table, intake->amount);
    return true;
}

static void close_intake(Intake *intake)
{
    Table table = stream_close(&intake->stream);
    table_free(&table);
    free(intake->by_columns);
    buffer_free(&intake->key);
}

static Text read_name(const Intake *intake, size_t row, size_t column, Scratch *scratch)
{
    const Text name = row_id(&intake->stream.table, column, row, scratch);
    if (name.length == 0)
        refuse_cell(&intake->stream.table, row, column, "is no name");
    return name;
}

static size_t read_group(Intake *intake, size_t row)
{
    if (intake->by_count == 0 && intake->ledger->groups.count > 0)
        return 0;
    intake->key.length = 0;
    add_row_key(&intake->key, &intake->stream.table, row, intake->by_columns, intake->by_count);
    return dictionary_add(&intake->ledger->groups, buffer_text(&intake->key));
}

static size_t read_product_name(const Intake *intake, size_t row)
{
    Scratch scratch;
    return dictionary_add(&intake->ledger->product_names,
                          read_name(intake, row, intake->product, &scratch));
}

static uint32_t read_shelf(const Intake *intake, size_t row)
{
    Ledger *ledger = intake->ledger;
    Scratch scratch;
    const size_t branch =
        dictionary_add(&ledger->branches, read_name(intake, row, intake->branch, &scratch));
    const size_t size = add_size(&ledger->sizes, read_name(intake, row, intake->size, &scratch));
    return tally_add(&ledger->shelves, branch, size, 0);
}

void read_sales(Ledger *ledger, const char *path, const IntakeOptions *options, Writer *header)
{
    Intake intake = open_intake(ledger, path, &options->input, "", "sold");
    Table *table = &intake.stream.table;
    const size_t day =
        (options->days_matter ? required_column : optional_column)(&table->header, "day");
    if (options->by)
        intake.by_columns = named_columns(&table->header, options->by, "--by", &intake.by_count);
    for (size_t c = 0; c < intake.by_count; c++)
        put_input_name(header, table->header.names[intake.by_columns[c]], "branch");
    Calendar calendar = {.given = options->date_order};
    while (next_chunk(&intake)) {
        Entry sales[ROWS_PER_CHUNK];
        for (size_t row = 0; row < table->rows; row++) {
            const size_t group = read_group(&intake, row);
            const size_t product =
                tally_add(&ledger->products, group, read_product_name(&intake, row), 0);
            const uint32_t shelf = read_shelf(&intake, row);
            const size_t label = day == NONE ? 0 : label_day(&calendar, table, row, day);
            const double sold = table_number(table, row, intake.amount);
            sales[row] = (Entry){
                tally_add(&ledger->product_days, product, options->days_matter ? label : 0, sold),
                shelf, sold};
        }
        tally_add_all(&ledger->sales, sales, table->rows);
    }
    tally_close(&ledger->sales);
    ledger->days = settle_days(&calendar, table->header.file, options->days_matter);
    calendar_free(&calendar);
    close_intake(&intake);
}

// For each name of a product that has sales, its group; NONE if it is in several.
static size_t *groups_by_name(const Ledger *ledger)
{
    size_t *groups = NEW(size_t, ledger->product_names.count);
    for (size_t p = 0, names = 0; p < ledger->products.count; p++) {
        const Entry product = ledger->products.entries[p];
        groups[product.second] = product.second == names ? product.first : NONE;
        names += product.second == names;
    }
    return groups;
}

static bool has_columns(const Header *header, const char *list)
{
    for (Text rest = text_of(list), name; text_next_item(&rest, ',', &name);)
        if (find_column(header, name) == NONE)
            return false;
    return true;
}

void read_supplies(Ledger *ledger, const char *path, const IntakeOptions *options)
{
    Intake intake = open_intake(ledger, path, &options->input, "supply.", "supplied");
    Table *table = &intake.stream.table;
    const size_t sold_names = ledger->product_names.count;
    size_t *groups = groups_by_name(ledger), matches = 0;
    if (options->by && has_columns(&table->header, options->by))
        intake.by_columns = named_columns(&table->header, options->by, "--by", &intake.by_count);
    while (next_chunk(&intake))
        for (size_t row = 0; row < table->rows; row++) {
            const size_t name = read_product_name(&intake, row), shelf = read_shelf(&intake, row);
            const double supplied = table_number(table, row, intake.amount);
            if (supplied < 0)
                refuse_cell(table, row, intake.amount, "is negative");
            if (name >= sold_names || supplied == 0)
                continue;
            const size_t group = intake.by_count ? read_group(&intake, row) : groups[name];
            if (group == NONE)
                refuse_cell(table, row, intake.product,
                            "is in several groups, so this file needs the columns of --by too");
            tally_add(&ledger->supplies, tally_add(&ledger->products, group, name, supplied), shelf,
                      supplied);
            matches++;
        }
    if (matches == 0)
        die("%s: it supplies none of the products that have sales", table->header.file);
    free(groups);
    close_intake(&intake);
}
