#include "site_distances.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "given.h"
#include "pair_columns.h"
#include "side_distances.h"
#include "site_pairs.h"
#include "table/ids.h"
#include "table/missing.h"
#include "table/r_and_pandas.h"

// The table's column for each id, or NONE.
static size_t *columns_for_ids(const Header *header, const Dictionary *ids, size_t *found)
{
    size_t *columns = NEW(size_t, ids->count);
    for (size_t n = 0; n < ids->count; n++)
        columns[n] = NONE;
    *found = 0;
    for (size_t c = 0; c < header->width && (*header->side || !header->options->format.no_header);
         c++) {
        const size_t number = dictionary_find(ids, text_of(header->names[c]));
        if (number == NONE)
            continue;
        *found += columns[number] == NONE;
        columns[number] = c;
    }
    return columns;
}

// NULL if it has none for any site.
static size_t *site_columns(Table *table, const SiteList *sites)
{
    const Dictionary *ids = sites->ids;
    size_t found = 0, missing = 0, *columns = columns_for_ids(&table->header, ids, &found);
    if (found == ids->count)
        return columns;
    for (size_t s = 0; s < ids->count; s++)
        missing = columns[s] == NONE ? s : missing;
    if (2 * found >= ids->count && found > 1)
        die("%s: there are distances to %zu sites of %s, but no column for \"%.*s\"",
            table->header.file, found, sites->file, SHOWN(dictionary_text(ids, missing)));
    free(columns);
    return NULL;
}

// The cells in these rows of these columns, column by column or row by row.
static double *read_block(const Table *table, const DistanceOptions *options, const size_t *rows,
                          size_t row_count, const size_t *columns, size_t column_count,
                          bool is_by_rows)
{
    table_refuse_short_rows(table);
    GivenCells cells = given_cells(table, options);
    double *values = NEW(double, row_count *column_count);
    for (size_t r = 0; r < row_count; r++)
        for (size_t c = 0; c < column_count; c++)
            values[is_by_rows ? r * column_count + c : c * row_count + r] =
                given_distance(&cells, rows[r], columns[c]);
    warn_of_given(&cells);
    return values;
}

static double *take_own_columns(Table *table, const SiteList *sites, const DistanceOptions *options)
{
    size_t *columns = sites->have_names ? site_columns(table, sites) : NULL;
    if (!columns)
        return NULL;
    const size_t count = sites->ids->count;
    size_t *rows = new_sequence(table->rows);
    double *values = read_block(table, options, rows, table->rows, columns, count, false);
    bool *is_dropped = NEW(bool, table->header.width);
    for (size_t s = 0; s < count; s++)
        is_dropped[columns[s]] = true;
    table_drop_columns(table, is_dropped);
    FREE_ALL(columns, rows, is_dropped);
    return values;
}

// A matrix has its labels in front, be they numbers or not.
static Dictionary labels_of(Table *side)
{
    const Header *header = &side->header;
    const bool is_known = has_role(header, "id") || assigned_name(header, "id") ||
                          count_index_columns(side) > 0 ||
                          find_column(header, text_of("name")) != NONE;
    return distinct_ids(side, is_known ? id_column(side) : 0);
}

// A row for each site, and a column for each of the input's rows. NULL if the file is not so.
static double *read_turned_matrix(Table *table, Table *side, const Dictionary *labels,
                                  const SiteList *sites, const DistanceOptions *options)
{
    const size_t count = sites->ids->count;
    size_t *rows = NEW(size_t, count), *column_of = NEW(size_t, side->header.width);
    bool has_sites = true;
    Dictionary names = {0};
    double *values = NULL;
    for (size_t s = 0; s < count; s++) {
        rows[s] = find_id(labels, dictionary_text(sites->ids, s));
        has_sites = has_sites && rows[s] != NONE;
    }
    for (size_t c = 1; c < side->header.width; c++)
        column_of[dictionary_add(&names, text_of(side->header.names[c]))] = c;
    if (has_sites && count_joined(table, &names) > count_joined(table, labels)) {
        size_t *columns = join_to_side(table, &names, side->header.file);
        const size_t any = columns[first_kept_row(table)];
        for (size_t row = 0; row < table->rows; row++)
            columns[row] = column_of[is_left_out(table, row) ? any : columns[row]];
        values = read_block(side, options, rows, count, columns, table->rows, true);
        free(columns);
    }
    dictionary_free(&names);
    FREE_ALL(rows, column_of);
    return values;
}

static double *read_side_matrix(Table *table, Table *side, const SiteList *sites,
                                const DistanceOptions *options)
{
    restore_headings(&side->header, sites->ids);
    Dictionary labels = labels_of(side);
    double *values = read_turned_matrix(table, side, &labels, sites, options);
    size_t *columns = values ? NULL : site_columns(side, sites);
    if (!values && !columns)
        die("%s: --distances needs pairs with from, to and distance, or a column for each site of "
            "%s",
            side->header.file, sites->file);
    if (columns) {
        size_t *rows = join_to_side(table, &labels, side->header.file);
        values = read_block(side, options, rows, table->rows, columns, sites->ids->count, false);
        FREE_ALL(rows, columns);
    }
    dictionary_free(&labels);
    return values;
}

static double *read_side_file(Table *table, const SiteList *sites, const DistanceOptions *options,
                              const char *by)
{
    Table side = open_side_distances(table, options, by);
    if (!holds_pairs(&side)) {
        double *values = read_side_matrix(table, &side, sites, options);
        table_free(&side);
        return values;
    }
    double *listed = take_pairs_to_sites(&side, sites, options, NULL),
           *values = NEW(double, sites->ids->count * table->rows);
    Dictionary ids = distinct_ids(&side, id_column(&side));
    size_t *rows = join_to_side(table, &ids, side.header.file);
    for (size_t s = 0; s < sites->ids->count; s++)
        for (size_t row = 0; row < table->rows; row++)
            values[s * table->rows + row] = listed[s * side.rows + rows[row]];
    FREE_ALL(listed, rows);
    dictionary_free(&ids);
    table_free(&side);
    return values;
}

double *read_site_distances(Table *table, const SiteList *sites, const DistanceOptions *options,
                            const char *by)
{
    if (options->path)
        return read_side_file(table, sites, options, by);
    if (options->columns)
        return NULL;
    double *values = take_own_columns(table, sites, options);
    return !values && holds_pairs(table) ? take_pairs_to_sites(table, sites, options, by) : values;
}
