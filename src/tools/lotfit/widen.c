#include "widen.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "demand.h"
#include "driver/size_order.h"
#include "table/ids.h"

bool is_long(const Header *header)
{
    size_t unused = 0;
    for (size_t c = 0; c < header->width; c++)
        unused += !header->taken[c];
    return has_role(header, "size") && (has_role(header, "demand") || unused <= 3);
}

typedef struct {
    const Table *table;
    size_t branch, size, demand; // columns
    Buckets branches;            // the rows of each
    size_t *part_of, part_count;
    Dictionary sizes;
    size_t *size_of, *order; // the first is NONE for a row that is left out
    double *amounts;
    size_t *kept, kept_count; // columns
} Layout;

static void find_branches(Layout *layout, Table *table, const char *by)
{
    Header *header = &table->header;
    layout->size = required_column(header, "size");
    layout->demand = required_column(header, "demand");
    layout->branch = has_role(header, "branch") ? NONE : id_column(table);
    if (layout->branch == NONE)
        layout->branch = required_column(header, "branch");
    size_t count = 0, branch_count = 0;
    size_t *keys = by ? named_columns(header, by, "--by", &count) : NULL;
    layout->part_of = number_by_keys(table, keys, count, &layout->part_count);
    keys = reallocate(keys, count + 1, sizeof *keys);
    keys[count] = layout->branch;
    size_t *branch_of = number_by_keys(table, keys, count + 1, &branch_count);
    layout->branches = buckets_of(branch_of, table->rows, branch_count);
    free(branch_of);
    free(keys);
}

static void find_sizes(Layout *layout, Table *table)
{
    Misses misses = {.table = table};
    layout->size_of = NEW(size_t, table->rows);
    layout->amounts = NEW(double, table->rows);
    for (size_t row = 0; row < table->rows; row++) {
        Scratch scratch;
        if (table_is_blank(table, row, layout->branch))
            miss_cell(&misses, row, layout->branch, "names no branch");
        if (table_is_blank(table, row, layout->size))
            miss_cell(&misses, row, layout->size, "names no size");
        layout->amounts[row] = read_amount(&misses, row, layout->demand);
        layout->size_of[row] =
            is_left_out(table, row)
                ? NONE
                : add_size(&layout->sizes, row_key(table, layout->size, row, &scratch));
    }
    refuse_misses(&misses);
    first_kept_row(table);
    require_memory((double)layout->branches.count * (double)layout->sizes.count * 2 * sizeof(Cell),
                   "a table of these branches and sizes", "split the input");
    layout->order = order_of_sizes(&layout->sizes);
}

static bool describes_branches(const Layout *layout, size_t column)
{
    for (size_t b = 0; b < layout->branches.count; b++) {
        const size_t *rows = bucket_members(&layout->branches, b);
        Scratch scratches[2];
        const Text first = row_id(layout->table, column, *rows, scratches);
        for (size_t r = 1; r < bucket_size(&layout->branches, b); r++)
            if (!text_equal(first, row_id(layout->table, column, rows[r], scratches + 1)))
                return false;
    }
    return true;
}

static Table empty_wide_table(Layout *layout)
{
    const Header *header = &layout->table->header;
    const char **names = NEW(const char *, header->width + layout->sizes.count);
    size_t id = 0;
    layout->kept = NEW(size_t, header->width);
    for (size_t c = 0; c < header->width; c++)
        if (c != layout->size && c != layout->demand && describes_branches(layout, c)) {
            id = c == layout->branch ? layout->kept_count : id;
            names[layout->kept_count] = header->names[c];
            layout->kept[layout->kept_count++] = c;
        }
    Buffer *sizes = NEW(Buffer, layout->sizes.count);
    for (size_t s = 0; s < layout->sizes.count; s++) {
        buffer_add(&sizes[s], dictionary_text(&layout->sizes, layout->order[s]));
        names[layout->kept_count + s] = buffer_string(&sizes[s]);
    }
    Table wide = table_like(layout->table, names, layout->kept_count + layout->sizes.count);
    wide.knows_ids = true;
    wide.id_column = id;
    for (size_t s = 0; s < layout->sizes.count; s++)
        buffer_free(&sizes[s]);
    free(sizes);
    free(names);
    return wide;
}

// For each size, the branch's row, or NONE.
static void place_rows(const Layout *layout, size_t branch, size_t *row_of)
{
    const Table *table = layout->table;
    for (size_t s = 0; s < layout->sizes.count; s++)
        row_of[s] = NONE;
    for (size_t r = 0; r < bucket_size(&layout->branches, branch); r++) {
        const size_t row = bucket_members(&layout->branches, branch)[r];
        if (layout->size_of[row] == NONE)
            continue;
        size_t *place = &row_of[layout->size_of[row]];
        if (*place != NONE)
            die("%s:%zu: this branch and size are also on line %zu; add them up, or tell the "
                "products apart with --by",
                table->header.file, table->lines[row], table->lines[*place]);
        *place = row;
    }
}

// A size that a branch has no row for is 0, or empty if no branch of its part has one.
static void fill_wide_table(const Layout *layout, Table *wide)
{
    const Table *table = layout->table;
    const size_t sizes = layout->sizes.count, kept = layout->kept_count;
    bool *is_present = NEW(bool, layout->part_count *sizes);
    for (size_t row = 0; row < table->rows; row++)
        if (layout->size_of[row] != NONE)
            is_present[layout->part_of[row] * sizes + layout->size_of[row]] = true;
    size_t *row_of = NEW(size_t, sizes);
    Text *fields = NEW(Text, kept + sizes);
    Scratch *scratches = NEW(Scratch, kept + sizes);
    for (size_t b = 0; b < layout->branches.count; b++) {
        const size_t first = *bucket_members(&layout->branches, b);
        place_rows(layout, b, row_of);
        for (size_t c = 0; c < kept; c++)
            fields[c] = table_text(table, first, layout->kept[c], &scratches[c]);
        for (size_t s = 0; s < sizes; s++) {
            const size_t size = layout->order[s], row = row_of[size];
            char *text = scratches[kept + s].bytes, *end = text;
            if (is_present[layout->part_of[first] * sizes + size])
                end = format_exact(text, row == NONE ? 0 : layout->amounts[row]);
            fields[kept + s] = (Text){text, (size_t)(end - text)};
        }
        table_add_row(wide, fields, kept + sizes, table->lines[first]);
    }
    FREE_ALL(is_present, row_of, fields, scratches);
}

// A branch goes with any of its rows, since its demand is then not known.
static void pass_on_reasons(const Layout *layout, Table *wide)
{
    for (size_t b = 0; b < layout->branches.count; b++)
        for (const size_t *row = bucket_members(&layout->branches, b);
             row < bucket_members(&layout->branches, b + 1); row++)
            if (is_left_out(layout->table, *row))
                leave_out(wide, b, "%s", layout->table->reasons[*row]);
}

size_t *widen(Table *table, const char *by, size_t *size_count)
{
    Layout layout = {.table = table};
    find_branches(&layout, table, by);
    find_sizes(&layout, table);
    Table wide = empty_wide_table(&layout);
    fill_wide_table(&layout, &wide);
    pass_on_reasons(&layout, &wide);
    table_mark_read(table, layout.demand);
    table_free(table);
    *table = wide;
    *size_count = layout.sizes.count;
    size_t *columns = NEW(size_t, *size_count);
    for (size_t s = 0; s < *size_count; s++)
        columns[s] = layout.kept_count + s;
    buckets_free(&layout.branches);
    dictionary_free(&layout.sizes);
    FREE_ALL(layout.part_of, layout.size_of, layout.order, layout.kept, layout.amounts);
    return columns;
}
