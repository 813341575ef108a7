#include "start.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "table/ids.h"
#include "table/r_and_pandas.h"
#include "table/stream.h"

#include <math.h>

static Starts blank_starts(size_t rows, size_t k_count)
{
    Starts starts = {.rows = rows, .k_count = k_count};
    starts.labels = new_nones(rows * k_count);
    starts.ks = NEW(double, k_count);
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

// A solver's column of this name, which follows `group` and may have prefixes; or NONE.
static size_t later_column(const Header *header, size_t group, const char *name)
{
    for (size_t column = header->width; column-- > group + 1;) {
        Text own = text_of(header->names[column]);
        while (text_take_prefix(&own, "new_"))
            continue;
        if (text_equal(own, text_of(name)))
            return column;
    }
    return NONE;
}

// A group that has inherited no name goes by its number.
static size_t *label_earlier_rows(Starts *starts, const Table *plan, size_t group)
{
    size_t *labels = NEW(size_t, plan->rows);
    for (size_t row = 0; row < plan->rows; row++)
        labels[row] =
            label_of(starts, plan, row,
                     table_is_blank(plan, row, starts->column) &&
                             starts->column == later_column(&plan->header, group, "group_name")
                         ? group
                         : starts->column);
    return labels;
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
    const size_t inherited = assigned_name(&plan.header, "group") ||
                                     later_column(&plan.header, group, "start_group") == NONE
                                 ? NONE
                                 : later_column(&plan.header, group, "group_name");
    starts.column = is_judged           ? group
                    : named != NONE     ? named
                    : inherited != NONE ? inherited
                                        : group;
    starts.earlier_labels = label_earlier_rows(&starts, &plan, group);
    starts.earlier_ks = k_of_row;
    starts.source_rows = CLONE(starts.labels, table->rows * k_count);
    for (size_t index = 0; index < k_count; index++) {
        const size_t *members = bucket_members(&rows, index), count = bucket_size(&rows, index);
        size_t *joined = join(ours, theirs, members, count);
        starts.ks[index] = is_sweep ? table_number(&plan, *members, k) : 0;
        for (size_t r = 0; r < count; r++)
            if (joined[r] != NONE) {
                const size_t cell = index * table->rows + joined[r];
                starts.labels[cell] = starts.earlier_labels[members[r]];
                starts.source_rows[cell] = members[r];
                matches++;
            } else {
                stray = MIN(stray, members[r]);
            }
        free(joined);
    }
    starts.has_no_id_in_common = matches == 0;
    if (is_judged && matches > 0 && stray != NONE)
        warn("%s:%zu: the row is not in the input, or is here twice; %zu such row%s not judged",
             plan.header.file, plan.lines[stray], plan.rows - matches,
             plan.rows - matches == 1 ? " is" : "s are");
    inform("%s: %zu of the %zu rows are in it", plan.header.file, matches / MAX(k_count, 1),
           table->rows);
    if (ours.count == 0 && plan.rows != k_count * table->rows)
        warn("%s: with no ids, rows are joined in order, but their number differs",
             plan.header.file);
    buckets_free(&rows);
    FREE_ALL(ours.columns, theirs.columns);
    starts.earlier = CLONE(&plan, 1);
    return starts;
}

Starts starts_before(const Starts *judged, const Table *table)
{
    const Table *source = judged->earlier ? judged->earlier : table;
    const size_t group = find_column(&source->header, text_of("group"));
    const bool is_of_solver =
        group != NONE && (judged->column == group ||
                          judged->column == later_column(&source->header, group, "group_name"));
    const size_t column = is_of_solver ? later_column(&source->header, group, "start_group") : NONE;
    if (column == NONE)
        return (Starts){0};
    Starts starts = blank_starts(judged->rows, judged->k_count);
    COPY(starts.ks, judged->ks, judged->k_count);
    for (size_t cell = 0; cell < starts.rows * starts.k_count; cell++) {
        const size_t row = judged->earlier ? judged->source_rows[cell] : cell;
        starts.labels[cell] = row == NONE ? NONE : label_of(&starts, source, row, column);
    }
    return starts;
}

static void relabel(size_t *labels, size_t count, const size_t *numbers)
{
    for (size_t cell = 0; cell < count; cell++)
        labels[cell] = labels[cell] == NONE ? NONE : numbers[labels[cell]];
}

static void warn_of_unknown_names(const Starts *starts, const size_t *numbers, const char *noun)
{
    size_t rows = 0, unknown = NONE;
    for (size_t cell = starts->rows * starts->k_count; cell-- > 0;)
        if (starts->labels[cell] != NONE && numbers[starts->labels[cell]] == NONE) {
            unknown = starts->labels[cell];
            rows++;
        }
    if (rows > 0)
        warn("the start's \"%.*s\" is not among the %s; %zu row%s with such a name %s no start",
             SHOWN(dictionary_text(&starts->names, unknown)), noun, rows, plural(rows),
             rows == 1 ? "has" : "have");
}

void name_starts_after(Starts *starts, const Dictionary *ids, const char *noun)
{
    size_t *numbers = NEW(size_t, starts->names.count);
    for (size_t label = 0; label < starts->names.count; label++) {
        Scratch scratch;
        const Text name = dictionary_text(&starts->names, label);
        numbers[label] = dictionary_find(ids, name) == NONE
                             ? dictionary_find(ids, original_integer(name, &scratch))
                             : dictionary_find(ids, name);
        starts->are_names_ids |= numbers[label] != NONE;
    }
    if (starts->are_names_ids) {
        warn_of_unknown_names(starts, numbers, noun);
        relabel(starts->labels, starts->rows * starts->k_count, numbers);
        relabel(starts->earlier_labels, starts->earlier ? starts->earlier->rows : 0, numbers);
        dictionary_free(&starts->names);
        starts->names = (Dictionary){0};
        for (size_t id = 0; id < ids->count; id++)
            dictionary_add(&starts->names, dictionary_text(ids, id));
    }
    free(numbers);
}

bool has_rows_without_start(const Starts *starts)
{
    for (size_t cell = 0; cell < starts->rows * starts->k_count; cell++)
        if (starts->labels[cell] == NONE)
            return true;
    return starts->has_no_id_in_common;
}

void starts_free(Starts *starts)
{
    dictionary_free(&starts->names);
    if (starts->earlier)
        table_free(starts->earlier);
    FREE_ALL(starts->labels, starts->ks, starts->earlier, starts->source_rows,
             starts->earlier_labels, starts->earlier_ks, starts->likely_labels);
}

size_t nearest_start(const Starts *starts, size_t k)
{
    size_t nearest = 0;
    for (size_t index = 1; index < starts->k_count; index++)
        if (fabs(starts->ks[index] - (double)k) < fabs(starts->ks[nearest] - (double)k))
            nearest = index;
    return nearest;
}

// Each row's name less one, if all are whole numbers from 1 up to the limit; else NULL.
static size_t *numbers_of(const Starts *starts, const size_t *labels, size_t count, size_t limit)
{
    size_t *numbers = new_nones(count);
    for (size_t r = 0; r < count; r++) {
        if (labels[r] == NONE)
            continue;
        Scratch scratch;
        const Text name = original_integer(dictionary_text(&starts->names, labels[r]), &scratch);
        uint64_t number = 0;
        if (!whole_number_parse(name, &number) || *name.bytes == '0' || number > limit) {
            free(numbers);
            return NULL;
        }
        numbers[r] = number - 1;
    }
    return numbers;
}

static size_t *numbers_by_appearance(const Starts *starts, const size_t *labels, size_t count)
{
    size_t *numbers = NEW(size_t, count);
    Dictionary seen = {0};
    for (size_t r = 0; r < count; r++)
        numbers[r] = labels[r] == NONE
                         ? NONE
                         : dictionary_add(&seen, dictionary_text(&starts->names, labels[r]));
    dictionary_free(&seen);
    return numbers;
}

static void name_numbers(const Starts *starts, const size_t *labels, const size_t *numbers,
                         size_t count, Text *names)
{
    for (size_t r = 0; r < count; r++)
        if (labels[r] != NONE)
            names[numbers[r]] = dictionary_text(&starts->names, labels[r]);
}

// A number that the start skips is a name too.
static void name_homes(const Starts *starts, StartGroups *start)
{
    enum { NUMBER_LENGTH = 12 };

    start->home_names = NEW(Text, start->homes.count);
    start->homes.names = start->home_names;
    buffer_room(&start->spare_names,
                start->are_numbered ? NUMBER_LENGTH * (start->homes.count + 1) : 0);
    for (size_t name = 0; name < start->homes.count; name++) {
        Scratch scratch;
        const Text number = text_of(number_string((double)name + 1, &scratch));
        if (starts->are_names_ids)
            start->home_names[name] = dictionary_text(&starts->names, name);
        if (!start->are_numbered)
            continue;
        start->home_names[name] =
            (Text){start->spare_names.bytes + start->spare_names.length, number.length};
        buffer_add(&start->spare_names, number);
    }
}

// `likely` has the labels, and guesses for the rows that have none.
static void find_homes(const Starts *starts, const size_t *labels, const size_t *likely,
                       size_t count, size_t k, size_t listed, StartGroups *start)
{
    Homes *homes = &start->homes;
    size_t *numbers = starts->are_names_ids ? CLONE(likely, count)
                                            : numbers_of(starts, likely, count, k ? k : count);
    start->are_numbered = numbers && !starts->are_names_ids;
    numbers = numbers ? numbers : numbers_by_appearance(starts, likely, count);
    *homes = (Homes){.name_of = NEW(size_t, count),
                     .likely_name_of = numbers,
                     .is_pinned = NEW(bool, count),
                     .count = starts->are_names_ids ? starts->names.count
                              : start->are_numbered ? listed
                                                    : 0};
    for (size_t r = 0; r < count; r++) {
        homes->name_of[r] = labels[r] == NONE ? NONE : numbers[r];
        homes->count = numbers[r] == NONE ? homes->count : MAX(homes->count, numbers[r] + 1);
    }
    name_homes(starts, start);
    name_numbers(starts, likely, numbers, count, start->home_names);
}

StartGroups start_groups(const Starts *starts, const size_t *rows, size_t count, size_t k,
                         size_t listed)
{
    if (starts->k_count == 0)
        return (StartGroups){0};
    const size_t first = nearest_start(starts, k) * starts->rows;
    size_t *labels = NEW(size_t, count), *likely = NEW(size_t, count);
    for (size_t r = 0; r < count; r++) {
        labels[r] = starts->labels[first + rows[r]];
        likely[r] = labels[r] == NONE && starts->likely_labels
                        ? starts->likely_labels[first + rows[r]]
                        : labels[r];
    }
    const size_t *seeds = starts->has_no_id_in_common ? likely : labels;
    StartGroups start = {.groups = numbers_of(starts, seeds, count, MIN(k, count)),
                         .names = NEW(Text, count)};
    start.groups = start.groups ? start.groups : numbers_by_appearance(starts, seeds, count);
    name_numbers(starts, seeds, start.groups, count, start.names);
    find_homes(starts, labels, likely, count, k, listed, &start);
    FREE_ALL(labels, likely);
    return start;
}

void start_groups_free(StartGroups *start)
{
    FREE_ALL(start->groups, start->names, start->home_names);
    buffer_free(&start->spare_names);
}
