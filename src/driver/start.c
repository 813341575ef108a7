#include "start.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "table/ids.h"
#include "table/stream.h"

#include <math.h>

static Starts blank_starts(size_t rows, size_t k_count)
{
    Starts starts = {.rows = rows, .k_count = k_count};
    starts.labels = NEW(size_t, rows * k_count);
    starts.ks = NEW(double, k_count);
    for (size_t cell = 0; cell < rows * k_count; cell++)
        starts.labels[cell] = NONE;
    return starts;
}

static size_t label_of(Starts *starts, const Table *table, size_t row, size_t column)
{
    Scratch scratch;
    return table_is_blank(table, row, column)
               ? NONE
               : dictionary_add(&starts->names, row_id(table, column, row, &scratch));
}

Starts starts_in_column(const Table *table, size_t column)
{
    Starts starts = blank_starts(table->rows, 1);
    starts.column = column;
    for (size_t row = 0; row < table->rows; row++)
        starts.labels[row] = label_of(&starts, table, row, column);
    return starts;
}

typedef struct {
    const Table *table;
    size_t *columns, count;
} Key;

// Rows with the same key are told apart by their order, which also joins rows that have no id.
static Text nth_key(Key key, size_t row, Dictionary *seen, size_t *counts, Buffer *text)
{
    text->length = 0;
    add_row_key(text, key.table, row, key.columns, key.count);
    buffer_printf(text, "%zu", counts[dictionary_add(seen, buffer_text(text))]++);
    return buffer_text(text);
}

static void find_keys(Table *table, Table *plan, const size_t *by_columns, size_t by_count,
                      Key *ours, Key *theirs)
{
    *ours = (Key){table, NEW(size_t, by_count + 1), 0};
    *theirs = (Key){plan, NEW(size_t, by_count + 1), 0};
    const size_t id = id_column(table);
    for (size_t c = 0; c < by_count + (id != NONE); c++) {
        const size_t column = c < by_count ? by_columns[c] : id;
        size_t other = find_column(&plan->header, text_of(table->header.names[column]));
        if (other == NONE && c == by_count)
            other =
                id_column(plan) == NONE ? required_column(&plan->header, "id") : id_column(plan);
        if (other != NONE) {
            plan->header.taken[other] = true;
            ours->columns[ours->count++] = column;
            theirs->columns[theirs->count++] = other;
        }
    }
}

// Finds a row of the table for each of these rows of the plan, or NONE.
static size_t *join(Key ours, Key theirs, const size_t *plan_rows, size_t count)
{
    size_t *joined = NEW(size_t, count), *counts = NEW(size_t, ours.table->rows + count);
    Dictionary rows = {0}, seen = {0};
    Buffer text = {0};
    for (size_t row = 0; row < ours.table->rows; row++)
        dictionary_add(&rows, nth_key(ours, row, &seen, counts, &text));
    CLEAR(counts, ours.table->rows);
    for (size_t r = 0; r < count; r++)
        joined[r] = dictionary_find(&rows, nth_key(theirs, plan_rows[r], &seen, counts, &text));
    dictionary_free(&rows);
    dictionary_free(&seen);
    buffer_free(&text);
    free(counts);
    return joined;
}

Starts starts_in_plan(Table *table, const char *path, const char *namer, bool is_judged,
                      const size_t *by_columns, size_t by_count)
{
    Table plan = table_read(path, table->header.options, "start.");
    table_refuse_short_rows(&plan);
    if (namer && is_judged && assigned_name(&plan.header, namer))
        namer = assigned_name(&plan.header, namer);
    const size_t named = namer && *namer ? find_column(&plan.header, text_of(namer)) : NONE;
    const bool has_only_names = is_judged && named != NONE && !has_role(&plan.header, "group");
    const size_t group = has_only_names ? named_column(&plan.header, text_of(namer), "--start-from")
                                        : required_column(&plan.header, "group");
    const size_t k = group - 1;
    const bool is_sweep = group > 0 && strcmp(plan.header.names[k], "k") == 0 &&
                          find_column(&table->header, text_of("k")) == NONE;
    Key ours, theirs;
    find_keys(table, &plan, by_columns, by_count, &ours, &theirs);
    size_t k_count = 0, matches = 0, stray = NONE,
           *k_of_row = number_by_keys(&plan, &k, is_sweep, &k_count);
    Buckets rows = buckets_of(k_of_row, plan.rows, k_count);
    Starts starts = blank_starts(table->rows, k_count);
    starts.column = named == NONE || is_judged ? group : named;
    starts.source_rows = CLONE(starts.labels, table->rows * k_count);
    for (size_t index = 0; index < k_count; index++) {
        const size_t *members = bucket_members(&rows, index), count = bucket_size(&rows, index);
        size_t *joined = join(ours, theirs, members, count);
        starts.ks[index] = is_sweep ? table_number(&plan, *members, k) : 0;
        for (size_t r = 0; r < count; r++)
            if (joined[r] != NONE) {
                const size_t cell = index * table->rows + joined[r];
                starts.labels[cell] = label_of(&starts, &plan, members[r], starts.column);
                starts.source_rows[cell] = members[r];
                matches++;
            } else {
                stray = MIN(stray, members[r]);
            }
        free(joined);
    }
    if (matches == 0)
        die("%s: none of its ids is in the input", plan.header.file);
    if (is_judged && stray != NONE)
        warn("%s:%zu: the row is not in the input, or is here twice; %zu such row%s not judged",
             plan.header.file, plan.lines[stray], plan.rows - matches,
             plan.rows - matches == 1 ? " is" : "s are");
    inform("%s: %zu of the %zu rows are in it", plan.header.file, matches / MAX(k_count, 1),
           table->rows);
    if (ours.count == 0 && plan.rows != k_count * table->rows)
        warn("%s: with no ids, rows are joined in order, but their number differs",
             plan.header.file);
    buckets_free(&rows);
    FREE_ALL(k_of_row, ours.columns, theirs.columns);
    starts.earlier = CLONE(&plan, 1);
    return starts;
}

void starts_free(Starts *starts)
{
    dictionary_free(&starts->names);
    if (starts->earlier)
        table_free(starts->earlier);
    FREE_ALL(starts->labels, starts->ks, starts->earlier, starts->source_rows);
}

size_t nearest_start(const Starts *starts, size_t k)
{
    size_t nearest = 0;
    for (size_t index = 1; index < starts->k_count; index++)
        if (fabs(starts->ks[index] - (double)k) < fabs(starts->ks[nearest] - (double)k))
            nearest = index;
    return nearest;
}

StartGroups start_groups(const Starts *starts, const size_t *rows, size_t count, size_t k)
{
    if (starts->k_count == 0)
        return (StartGroups){0};
    const size_t *labels = starts->labels + nearest_start(starts, k) * starts->rows;
    size_t *by_name = NEW(size_t, count), *by_appearance = NEW(size_t, count);
    Dictionary seen = {0};
    bool are_numbered = true;
    for (size_t r = 0; r < count; r++) {
        by_name[r] = by_appearance[r] = NONE;
        if (labels[rows[r]] == NONE)
            continue;
        const Text name = dictionary_text(&starts->names, labels[rows[r]]);
        uint64_t number = 0;
        are_numbered = are_numbered && whole_number_parse(name, &number) && *name.bytes != '0' &&
                       number <= MIN(k, count);
        by_name[r] = number - 1;
        by_appearance[r] = dictionary_add(&seen, name);
    }
    dictionary_free(&seen);
    free(are_numbered ? by_appearance : by_name);
    const StartGroups start = {are_numbered ? by_name : by_appearance, NEW(Text, count)};
    for (size_t r = 0; r < count; r++)
        if (start.groups[r] != NONE)
            start.names[start.groups[r]] = dictionary_text(&starts->names, labels[rows[r]]);
    return start;
}
