#include "intake.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "table/ids.h"
#include "table/number.h"
#include "table/numeric.h"
#include "table/r_and_pandas.h"
#include "table/stream.h"

#include <math.h>

enum { CELLS_PER_CHUNK = 1 << 14, LEAST_ROWS_PER_CHUNK = 64 };

static double sign_of(const Table *table, size_t row, size_t sense_column)
{
    Scratch scratch;
    return text_is_among(table_text(table, row, sense_column, &scratch), "max") ? -1 : 1;
}

// A solver's summary trades k against the objective, apart for each problem.
static bool take_summary(Intake *intake, const Table *table)
{
    const Header *header = &table->header;
    if (!is_summary(header))
        return false;
    const size_t k = find_column(header, text_of("k"));
    const size_t objectives[] = {k, find_column(header, text_of("objective"))};
    intake->objective_count = LENGTH(objectives);
    intake->objectives = CLONE(objectives, LENGTH(objectives));
    intake->trades_k = true;
    const size_t sense = find_column(header, text_of("sense"));
    if (sense != NONE && table->rows > 0)
        intake->signs[1] = sign_of(table, 0, sense);
    if (!intake->options->by) {
        intake->by_columns = NEW(size_t, k);
        for (size_t c = count_index_columns(table); c < k; c++)
            intake->by_columns[intake->by_count++] = c;
    }
    inform("this is a solver's summary, so the objectives are \"k\", \"objective\"");
    return true;
}

static void take_numeric_columns(Intake *intake, Table *table)
{
    intake->objectives = numeric_columns(table, "objective", &intake->objective_count);
    Buffer list = {0};
    if (intake->objective_count > 0)
        warn("%s: no objective is named, so less is better in %s; choose with --min and --max",
             table->header.file,
             list_columns(&table->header, intake->objectives, intake->objective_count, &list));
    buffer_free(&list);
}

static void choose_columns(Intake *intake, Table *table)
{
    const IntakeOptions *options = intake->options;
    Header *header = &table->header;
    intake->model = table_like(table, (const char *const *)header->names, header->width);
    intake->first_width = header->width;

    intake->signs = NEW(double, header->width);
    for (size_t c = 0; c < header->width; c++)
        intake->signs[c] = 1;
    if (options->by)
        intake->by_columns = named_columns(header, options->by, "--by", &intake->by_count);
    if (options->lists.count > 0)
        intake->objectives =
            listed_objectives(header, &options->lists, intake->signs, &intake->objective_count);
    else if (!take_summary(intake, table))
        take_numeric_columns(intake, table);
    intake->is_kept =
        put_kept_names(&intake->header, header, NONE, options->rules.all_ranks ? "rank" : "");
}

// For each column of the model, this table's.
static size_t *match_columns(const Intake *intake, Header *header)
{
    const Header *model = &intake->model.header;
    size_t *columns = new_sequence(model->width);
    if (header->width != model->width)
        die("%s: there are %zu columns, but the first input has %zu", header->file, header->width,
            model->width);
    Dictionary names = {0};
    for (size_t c = 0; c < header->width; c++)
        dictionary_add(&names, text_of(header->names[c]));
    for (size_t c = 0; c < model->width; c++) {
        const Text name = text_of(model->names[c]);
        if (text_same_name(text_of(header->names[c]), name))
            continue;
        columns[c] = names.count == header->width ? dictionary_find(&names, name) : NONE;
        if (columns[c] == NONE)
            columns[c] = named_column(header, name, "as in the first input");
    }
    dictionary_free(&names);
    return columns;
}

// A column before k tells problems apart.
static void add_column(Intake *intake, const Table *table, size_t column)
{
    const size_t width = intake->model.header.width;
    const char *name = table->header.names[column], **names = NEW(const char *, width + 1);
    COPY(names, intake->model.header.names, width);
    names[width] = name;
    const Table wider = table_like(&intake->model, names, width + 1);
    free(names);
    table_free(&intake->model);
    intake->model = wider;
    intake->is_kept = reallocate(intake->is_kept, width + 1, sizeof *intake->is_kept);
    intake->is_kept[width] = true;
    put_input_name(&intake->header, name, intake->options->rules.all_ranks ? "rank" : "");
    if (intake->trades_k && !intake->options->by &&
        column < find_column(&table->header, text_of("k"))) {
        intake->by_columns = reallocate(intake->by_columns, intake->by_count + 1, sizeof width);
        intake->by_columns[intake->by_count++] = width;
    }
}

// The same for summaries, with NONE for a column that this one lacks.
static size_t *gather_columns(Intake *intake, Table *table)
{
    Header *header = &table->header;
    for (size_t c = count_index_columns(table); c < header->width; c++)
        if (find_column(&intake->model.header, text_of(header->names[c])) == NONE)
            add_column(intake, table, c);
    const Header *model = &intake->model.header;
    size_t *columns = NEW(size_t, model->width);
    for (size_t c = 0; c < model->width; c++) {
        const Text name = text_of(model->names[c]);
        columns[c] = c < header->width && text_same_name(text_of(header->names[c]), name)
                         ? c
                         : find_column(header, name);
    }
    for (size_t o = 0; o < intake->objective_count; o++)
        if (columns[intake->objectives[o]] == NONE)
            named_column(header, text_of(model->names[intake->objectives[o]]),
                         "as in the first input");
    return columns;
}

void put_gathered(const Intake *intake, Text fields, Writer *writer)
{
    const size_t width = intake->model.header.width;
    if (width == intake->first_width) {
        put_fields(writer, fields);
        return;
    }
    Text *cells = NEW(Text, width);
    bool *leads = NEW(bool, width);
    for (size_t c = 0; c < width; c++)
        if (!intake->is_kept[c] || fields.length == 0 || !text_next_item(&fields, '\t', &cells[c]))
            cells[c] = text_of("");
    for (size_t c = 0; c < intake->by_count && !intake->options->by; c++)
        leads[intake->by_columns[c]] = true;
    for (size_t pass = 0; pass < 2; pass++)
        for (size_t c = 0; c < width; c++)
            if (intake->is_kept[c] && leads[c] == (pass == 0)) {
                put_fields(writer, cells[c]);
                put_fields(writer, text_of("\t"));
            }
    FREE_ALL(cells, leads);
}

typedef struct {
    const Table *table;
    const size_t *columns;
    bool is_summary;
    double *vector;
    Writer text;
} Chunk;

// Cells stay as they were written, but for objectives that other programs could not read.
static void put_original(Chunk *chunk, size_t row, size_t model_column)
{
    const Table *table = chunk->table;
    const size_t column = chunk->columns[model_column];
    Scratch scratch;
    if (column == NONE)
        put_text(&chunk->text, text_of(""));
    else if (table->columns[column].was_read && !table_is_plain(table, row, column))
        put_exact(&chunk->text, table_optional_number(table, row, column));
    else
        put_text(&chunk->text, table_text(table, row, column, &scratch));
}

static Front *front_of(Intake *intake, Chunk *chunk, size_t row)
{
    if (intake->by_count == 0 && intake->keys.count > 0)
        return intake->fronts;
    chunk->text.text.length = 0;
    size_t length = 0;
    for (size_t c = 0; c < intake->by_count; c++) {
        Scratch scratch;
        const size_t column = chunk->columns[intake->by_columns[c]];
        const Text value =
            column == NONE ? text_of("") : row_key(chunk->table, column, row, &scratch);
        put_text(&chunk->text, value);
        length = value.length > 0 ? chunk->text.text.length : length;
    }
    chunk->text.text.length = length;
    const size_t known = intake->keys.count,
                 number = dictionary_add(&intake->keys, buffer_text(&chunk->text.text));
    RESERVE(intake->fronts, intake->front_capacity, number + 1);
    if (number == known)
        intake->fronts[number] = (Front){.vectors.dimensions = intake->objective_count};
    return &intake->fronts[number];
}

// NaN if it is missing. Without --missing, only an empty cell may be.
static double read_objective(const Table *table, size_t row, size_t column)
{
    const char *complaint = NULL;
    const double value = table_try_number(table, row, column, &complaint);
    if (!complaint)
        return value;
    Scratch scratch;
    const Text text = row_id(table, column, row, &scratch);
    const Missing missing = table->header.options->missing;
    if (number_is_infinity(text))
        return INFINITY;
    if (missing == SKIP_MISSING || (!missing && means_no_value(text)))
        return NAN;
    Buffer advice = {0};
    buffer_printf(&advice, "%s; --missing skip leaves out such rows", complaint);
    refuse_cell(table, row, column, buffer_string(&advice));
}

// False if an objective is missing.
static bool read_vector(const Intake *intake, const Chunk *chunk, size_t row)
{
    bool is_whole = true;
    for (size_t o = 0; o < intake->objective_count; o++) {
        chunk->vector[o] = intake->signs[o] *
                           read_objective(chunk->table, row, chunk->columns[intake->objectives[o]]);
        is_whole = is_whole && !isnan(chunk->vector[o]);
    }
    return is_whole;
}

// Empty if the table has no such column.
static Text cell_named(const Table *table, size_t row, const char *name, Scratch *scratch)
{
    const size_t column = find_column(&table->header, text_of(name));
    return column == NONE ? text_of("") : table_text(table, row, column, scratch);
}

// Notes whether a row differs from the first one that has this column.
static void compare_with_first(const Table *table, size_t row, const char *name, Sameness *sameness)
{
    Scratch scratch;
    const Text value = cell_named(table, row, name, &scratch);
    if (sameness->first.length == 0)
        buffer_add(&sameness->first, value);
    sameness->differs |= value.length > 0 && !text_equal(value, buffer_text(&sameness->first));
}

static void check_comparable(Intake *intake, const Table *table, size_t row)
{
    const size_t sense = find_column(&table->header, text_of("sense"));
    if ((sense == NONE ? 1 : sign_of(table, row, sense)) != intake->signs[1])
        refuse_cell(
            table, row, sense == NONE ? find_column(&table->header, text_of("objective")) : sense,
            sense == NONE ? "is to be least, and the first row's greatest; they cannot be compared"
                          : "differs from the first row's; the objectives cannot be compared");
    compare_with_first(table, row, "objective_name", &intake->objective_names);
    compare_with_first(table, row, "distance_unit", &intake->units);
}

static void take_row(Intake *intake, Chunk *chunk, size_t row)
{
    const size_t number = intake->rows++;
    if (intake->trades_k)
        check_comparable(intake, chunk->table, row);
    // A plan that breaks a rule must not pass for a good one.
    Scratch scratch;
    if (chunk->is_summary &&
        text_is_among(cell_named(chunk->table, row, "status", &scratch), "invalid")) {
        intake->invalid++;
        return;
    }
    if (!read_vector(intake, chunk, row)) {
        if (intake->skipped++ == 0)
            buffer_printf(&intake->first_skipped, "%s:%zu", chunk->table->header.file,
                          chunk->table->lines[row]);
        return;
    }
    Front *front = front_of(intake, chunk, row);
    if (!front_may_take(front, chunk->vector))
        return;
    chunk->text.text.length = 0;
    for (size_t c = 0; c < intake->model.header.width; c++)
        if (intake->is_kept[c])
            put_original(chunk, row, c);
    front_add(front, &intake->options->rules, chunk->vector, number,
              buffer_text(&chunk->text.text));
}

void intake_read(Intake *intake, const char *path)
{
    TableStream stream = stream_open(path, &intake->options->input, "");
    Table *table = &stream.table;
    const size_t chunk_rows = MAX(CELLS_PER_CHUNK / table->header.width, LEAST_ROWS_PER_CHUNK);
    stream_next(&stream, chunk_rows);
    // An input with no rows cannot show which columns are numeric.
    if (intake->rows == 0) {
        const IntakeOptions *options = intake->options;
        intake_free(intake);
        *intake = (Intake){.options = options};
        choose_columns(intake, table);
    }
    const bool are_summaries =
        intake->rows > 0 && is_summary(&intake->model.header) && is_summary(&table->header);
    size_t *columns =
        are_summaries ? gather_columns(intake, table) : match_columns(intake, &table->header);
    Chunk chunk = {.table = table,
                   .columns = columns,
                   .is_summary = is_summary(&table->header),
                   .vector = NEW(double, intake->objective_count)};
    for (size_t o = 0; o < intake->objective_count; o++)
        table_mark_read(table, columns[intake->objectives[o]]);
    do {
        table_refuse_short_rows(table);
        for (size_t row = 0; row < table->rows; row++)
            take_row(intake, &chunk, row);
    } while (stream_next(&stream, chunk_rows));
    Table rest = stream_close(&stream);
    table_free(&rest);
    free(columns);
    free(chunk.vector);
    buffer_free(&chunk.text.text);
}

void intake_free(Intake *intake)
{
    for (size_t f = 0; f < intake->keys.count; f++)
        front_free(&intake->fronts[f]);
    FREE_ALL(intake->fronts, intake->objectives, intake->signs, intake->by_columns,
             intake->is_kept);
    buffer_free(&intake->header.text);
    buffer_free(&intake->first_skipped);
    buffer_free(&intake->objective_names.first);
    buffer_free(&intake->units.first);
    dictionary_free(&intake->keys);
    table_free(&intake->model);
}
