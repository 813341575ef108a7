#include "intake.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/pipeline.h"
#include "driver/places/headings.h"
#include "driver/size_order.h"
#include "table/ids.h"
#include "table/missing.h"
#include "table/stream.h"

enum { ROWS_PER_CHUNK = 1024, ROWS_PER_BATCH = 64 * ROWS_PER_CHUNK };

static const char EMPTY_NAME[] = "is empty, where a name is needed";

typedef struct {
    Ledger *ledger;
    TableStream stream;
    size_t product, branch, size, amount, day; // columns; the last two may be NONE
    size_t skipped;
    Buffer first_skipped; // where it is, and why
    size_t *by_columns, by_count;
    Buffer key;
} Intake;

// Beside a column such as "Qty Sold", counting rows cannot be meant.
static void doubt_single_pieces(Header *header)
{
    Headings headings = headings_of(header);
    for (size_t c = 0; c < header->width; c++)
        if (!header->taken[c] &&
            has_word(&headings, c, "sold,qty,quantity,units,pieces,pcs,count,menge,anzahl"))
            required_column(header, "sold");
    headings_free(&headings);
    warn("%s: there is no column \"sold\", so each row counts 1; name one with -c sold=NAME",
         header->file);
}

static Intake open_intake(Ledger *ledger, const char *path, const InputOptions *options,
                          const char *side)
{
    Intake intake = {.ledger = ledger, .day = NONE, .stream = stream_open(path, options, side)};
    Header *header = &intake.stream.table.header;
    intake.product = required_column(header, "product");
    intake.branch = required_column(header, "branch");
    intake.size = required_column(header, "size");
    intake.amount = *side ? required_column(header, "supplied") : optional_column(header, "sold");
    if (intake.amount == NONE && !assigned_name(header, "sold"))
        doubt_single_pieces(header);
    return intake;
}

// Gives the rows with a missing cell a reason.
static void note_misses(Intake *intake)
{
    Table *table = &intake->stream.table;
    const size_t names[] = {intake->product, intake->branch, intake->size};
    Misses misses = {.table = table};
    for (size_t row = 0; row < table->rows; row++) {
        for (size_t n = 0; n < LENGTH(names); n++)
            if (row_id(table, names[n], row, &(Scratch){0}).length == 0)
                miss_cell(&misses, row, names[n], EMPTY_NAME);
        if (intake->amount != NONE)
            needed_number(&misses, row, intake->amount);
        if (intake->day != NONE && !is_day(table, row, intake->day))
            miss_cell(&misses, row, intake->day, "is no date");
    }
    if (misses.rows > 0 && intake->skipped == 0)
        buffer_printf(&intake->first_skipped, "%s:%zu: %s", table->header.file,
                      table->lines[misses.row], table->reasons[misses.row]);
    intake->skipped += misses.rows;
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
    if (intake->amount != NONE)
        table_mark_read(table, intake->amount);
    if (table->header.options->missing == SKIP_MISSING)
        note_misses(intake);
    table_drop_left_out(table);
    return true;
}

static void close_intake(Intake *intake)
{
    if (intake->skipped > 0)
        warn("%s; %zu row%s left out", buffer_string(&intake->first_skipped), intake->skipped,
             intake->skipped == 1 ? " is" : "s are");
    buffer_free(&intake->first_skipped);
    Table table = stream_close(&intake->stream);
    table_free(&table);
    free(intake->by_columns);
    buffer_free(&intake->key);
}

static _Noreturn void refuse_missing(const Table *table, size_t row, size_t column,
                                     const char *complaint)
{
    Buffer text = {0};
    buffer_printf(&text, "%s", complaint);
    refuse_cell(table, row, column, offer_skipping(table->header.options, 0, &text));
}

static Text read_name(const Intake *intake, size_t row, size_t column, Scratch *scratch)
{
    const Text name = row_key(&intake->stream.table, column, row, scratch);
    if (name.length == 0)
        refuse_missing(&intake->stream.table, row, column, EMPTY_NAME);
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

// A row with numbers for its names.
typedef struct {
    size_t group, name, branch, size;
    double amount;
    uint32_t label;
} Line;

static Line read_line(const Intake *intake, size_t row)
{
    Ledger *ledger = intake->ledger;
    Scratch scratch;
    Line line = {0};
    line.name =
        dictionary_add(&ledger->product_names, read_name(intake, row, intake->product, &scratch));
    line.branch =
        dictionary_add(&ledger->branches, read_name(intake, row, intake->branch, &scratch));
    line.size = add_size(&ledger->sizes, read_name(intake, row, intake->size, &scratch));
    const char *complaint = NULL;
    line.amount = intake->amount == NONE
                      ? 1
                      : table_try_number(&intake->stream.table, row, intake->amount, &complaint);
    if (complaint)
        refuse_missing(&intake->stream.table, row, intake->amount, complaint);
    return line;
}

// While one core reads a batch of lines, another sums up the one before.
typedef struct {
    Intake intake;

    bool days_matter;
    Calendar calendar;
    Line *fresh, *ready;
    size_t fresh_count, ready_count;
    Entry *pairs;
} Relay;

static void read_batch(Relay *relay)
{
    const Table *table = &relay->intake.stream.table;
    size_t count = 0;
    while (count + ROWS_PER_CHUNK <= ROWS_PER_BATCH && next_chunk(&relay->intake))
        for (size_t row = 0; row < table->rows; row++) {
            Line *line = &relay->fresh[count++];
            *line = read_line(&relay->intake, row);
            line->group = read_group(&relay->intake, row);
            line->label = relay->intake.day == NONE
                              ? 0
                              : label_day(&relay->calendar, table, row, relay->intake.day);
        }
    relay->fresh_count = count;
}

static void sum_batch(const Relay *relay)
{
    Ledger *ledger = relay->intake.ledger;
    const Line *lines = relay->ready;
    const size_t count = relay->ready_count;
    Entry *pairs = relay->pairs;
    for (size_t l = 0; l < count; l++)
        pairs[l] = (Entry){tally_add(&ledger->products, lines[l].group, lines[l].name, 0),
                           relay->days_matter ? lines[l].label : 0, lines[l].amount};
    tally_add_all(&ledger->product_days, pairs, count);
    for (size_t l = 0; l < count; l++)
        pairs[l].second = tally_add(&ledger->shelves, lines[l].branch, lines[l].size, 0);
    tally_add_all(&ledger->sales, pairs, count);
}

static void run_legs(void *context, size_t begin, size_t end)
{
    if (begin == 0)
        read_batch(context);
    if (end == 2)
        sum_batch(context);
}

static void run_relay(Relay *relay, size_t threads)
{
    Line *lines = NEW(Line, 2 * (size_t)ROWS_PER_BATCH);
    relay->pairs = NEW(Entry, ROWS_PER_BATCH);
    for (size_t turn = 0; turn == 0 || relay->ready_count > 0; turn++) {
        relay->fresh = lines + turn % 2 * ROWS_PER_BATCH;
        parallel_for(2, 1, threads, run_legs, relay);
        relay->ready = relay->fresh;
        relay->ready_count = relay->fresh_count;
    }
    free(lines);
    free(relay->pairs);
}

static void warn_of_totals(const Dictionary *names, const char *file, const char *noun)
{
    for (size_t n = 0; n < names->count; n++)
        if (is_total_name(dictionary_text(names, n)))
            warn("%s: \"%.*s\" counts as a %s; remove any rows of totals", file,
                 SHOWN(dictionary_text(names, n)), noun);
}

Period read_sales(Ledger *ledger, const char *path, const IntakeOptions *options, Writer *header)
{
    Relay relay = {.intake = open_intake(ledger, path, &options->input, ""),
                   .days_matter = options->days_matter,
                   .calendar.given = options->date_order};
    Intake *intake = &relay.intake;
    Header *columns = &intake->stream.table.header;
    intake->day =
        options->days_matter ? required_column(columns, "day") : optional_column(columns, "day");
    if (options->by)
        intake->by_columns = named_columns(columns, options->by, "--by", &intake->by_count);
    for (size_t c = 0; c < intake->by_count; c++)
        put_input_name(header, columns->names[intake->by_columns[c]], "branch");
    run_relay(&relay, options->threads);
    tally_close(&ledger->sales);
    warn_of_totals(&ledger->product_names, columns->file, "product");
    warn_of_totals(&ledger->branches, columns->file, "branch");
    ledger->days = settle_days(&relay.calendar, columns->file, options->days_matter);
    const Period period = {
        options->from ? day_in_option(&relay.calendar, "--from", options->from) : INT32_MIN,
        options->until ? day_in_option(&relay.calendar, "--until", options->until) : INT32_MAX};
    if (period.from > period.until)
        die("--from is later than --until");
    calendar_free(&relay.calendar);
    close_intake(intake);
    return period;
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
    size_t count = 0;
    char **names = listed_names(header, list, &count);
    bool has_all = true;
    for (size_t n = 0; n < count; n++)
        has_all = has_all && find_column(header, text_of(names[n])) != NONE;
    free_names(names, count);
    return has_all;
}

void read_supplies(Ledger *ledger, const char *path, const IntakeOptions *options)
{
    Intake intake = open_intake(ledger, path, &options->input, "supply.");
    Table *table = &intake.stream.table;
    const size_t sold_names = ledger->product_names.count;
    size_t *groups = groups_by_name(ledger), matches = 0;
    if (options->by && has_columns(&table->header, options->by))
        intake.by_columns = named_columns(&table->header, options->by, "--by", &intake.by_count);
    while (next_chunk(&intake))
        for (size_t row = 0; row < table->rows; row++) {
            const Line line = read_line(&intake, row);
            if (line.amount < 0)
                refuse_cell(table, row, intake.amount, "is negative");
            if (line.name >= sold_names || line.amount == 0)
                continue;
            const size_t group = intake.by_count ? read_group(&intake, row) : groups[line.name];
            if (group == NONE)
                refuse_cell(table, row, intake.product,
                            "is in several groups, so this file needs the columns of --by too");
            tally_add(&ledger->supplies,
                      tally_add(&ledger->products, group, line.name, line.amount),
                      tally_add(&ledger->shelves, line.branch, line.size, 0), line.amount);
            matches++;
        }
    if (matches == 0)
        die("%s: it supplies none of the products that have sales", table->header.file);
    complete_supplies(ledger);
    free(groups);
    close_intake(&intake);
}
