#include "site_pairs.h"

#include "base/memory.h"
#include "base/message.h"
#include "pair_columns.h"
#include "pairs.h"
#include "side_distances.h"
#include "table/ids.h"
#include "table/table.h"
#include "write/format.h"

#include <math.h>

typedef struct {
    const Table *table; // the long one
    Pairs pairs;
    size_t *site_of; // each place, or NONE
    bool starts_at_sites;
    size_t *row_of, row_count; // of each place, or NONE
    size_t *first_pairs;       // of each row
} Layout;

static size_t row_end(const Layout *layout, size_t pair)
{
    return layout->starts_at_sites ? layout->pairs.pairs[pair].to : layout->pairs.pairs[pair].from;
}

static size_t site_end(const Layout *layout, size_t pair)
{
    return layout->starts_at_sites ? layout->pairs.pairs[pair].from : layout->pairs.pairs[pair].to;
}

static size_t count_origins(const Pairs *pairs)
{
    bool *is_origin = NEW(bool, pairs->places.rows);
    size_t count = 0;
    for (const Pair *pair = pairs->pairs; pair < pairs->pairs + pairs->count; pair++) {
        count += !is_origin[pair->from];
        is_origin[pair->from] = true;
    }
    free(is_origin);
    return count;
}

// Rows and sites may have the same ids. The pairs are turned if none ends at a site, or if their
// origins are just the sites and their destinations are not.
static void find_sites(Layout *layout, const SiteList *sites)
{
    const Pairs *pairs = &layout->pairs;
    const Table *places = &pairs->places;
    size_t leaving = 0, arriving = 0;
    layout->site_of = NEW(size_t, places->rows);
    for (size_t place = 0; place < places->rows; place++)
        layout->site_of[place] =
            find_id(sites->ids, row_id(places, places->id_column, place, &(Scratch){0}));
    for (const Pair *pair = pairs->pairs; pair < pairs->pairs + pairs->count; pair++) {
        leaving += layout->site_of[pair->from] != NONE;
        arriving += layout->site_of[pair->to] != NONE;
    }
    if (leaving + arriving == 0)
        die("%s: no pair has a site of %s; name the column of their ids with -c sites.id=NAME",
            places->header.file, sites->file);
    const Header *header = &layout->table->header;
    const bool is_in_doubt = leaving == pairs->count && arriving > 0 && arriving < leaving &&
                             !assigned_name(header, "to");
    layout->starts_at_sites =
        arriving == 0 || (is_in_doubt && count_origins(pairs) == sites->ids->count);
    if (is_in_doubt)
        warn("%s: both ends have ids of sites, and the %s are taken for those; choose with -c "
             "%sfrom=ROWS -c %sto=SITES",
             header->file, layout->starts_at_sites ? "origins" : "destinations", header->side,
             header->side);
}

static void find_rows(Layout *layout)
{
    const size_t places = layout->pairs.places.rows;
    layout->row_of = NEW(size_t, places);
    layout->first_pairs = NEW(size_t, places);
    for (size_t place = 0; place < places; place++)
        layout->row_of[place] = NONE;
    for (size_t p = 0; p < layout->pairs.count; p++)
        if (layout->row_of[row_end(layout, p)] == NONE) {
            layout->first_pairs[layout->row_count] = p;
            layout->row_of[row_end(layout, p)] = layout->row_count++;
        }
}

static void refuse_other_values(const Layout *layout, size_t column)
{
    const Pairs *pairs = &layout->pairs;
    for (size_t p = 0; p < pairs->count; p++) {
        const size_t first = pairs->rows[layout->first_pairs[layout->row_of[row_end(layout, p)]]];
        if (!text_equal(row_key(layout->table, column, first, &(Scratch){0}),
                        row_key(layout->table, column, pairs->rows[p], &(Scratch){0})))
            refuse_cell(layout->table, pairs->rows[p], column,
                        "differs from the value in an earlier pair of the same row");
    }
}

// Its id comes first.
static Table table_of_rows(const Layout *layout)
{
    const Table *table = layout->table;
    const PairColumns *own = &layout->pairs.columns;
    size_t *columns = NEW(size_t, table->header.width), width = 1;
    const char **names = NEW(const char *, table->header.width);
    *columns = own->ends[layout->starts_at_sites];
    *names = "id";
    for (size_t c = 0; c < table->header.width; c++)
        if (table->header.taken[c] && c != own->ends[0] && c != own->ends[1] &&
            c != own->distance) {
            refuse_other_values(layout, c);
            names[width] = table->header.names[c];
            columns[width++] = c;
        }
    Table rows = table_like(table, names, width);
    Text *fields = NEW(Text, width);
    Scratch *scratches = NEW(Scratch, width);
    for (size_t r = 0; r < layout->row_count; r++) {
        const size_t row = layout->pairs.rows[layout->first_pairs[r]];
        for (size_t c = 0; c < width; c++)
            fields[c] = c == 0 ? row_key(table, *columns, row, scratches)
                               : table_text(table, row, columns[c], &scratches[c]);
        table_add_row(&rows, fields, width, table->lines[row]);
    }
    for (size_t c = 0; c < width; c++)
        rows.columns[c].decimal_mark = table->columns[columns[c]].decimal_mark;
    rows.knows_ids = true;
    FREE_ALL(columns, names, fields, scratches);
    return rows;
}

static void fill_gaps(const Table *rows, const SiteList *sites, double *values)
{
    size_t count = 0, first = 0;
    for (size_t cell = sites->ids->count * rows->rows; cell-- > 0;)
        if (isnan(values[cell])) {
            values[cell] = INFINITY;
            count++;
            first = cell;
        }
    if (count == 0)
        return;
    Scratch scratch;
    const Text id = row_id(rows, 0, first % rows->rows, &scratch);
    warn("%s: no distance is given for %zu pair%s, such as \"%.*s\" and the site \"%.*s\"; it is "
         "taken for inf",
         rows->header.file, count, plural(count), SHOWN(id),
         SHOWN(dictionary_text(sites->ids, first / rows->rows)));
}

double *take_pairs_to_sites(Table *table, const SiteList *sites, const DistanceOptions *options,
                            const char *by)
{
    Layout layout = {.table = table, .pairs = read_pairs(table, options, by)};
    find_sites(&layout, sites);
    find_rows(&layout);
    const size_t rows = layout.row_count, cells = sites->ids->count * rows;
    require_memory((double)cells * sizeof(double), "the matrix of these pairs", "give fewer sites");
    double *values = NEW(double, cells);
    for (size_t cell = 0; cell < cells; cell++)
        values[cell] = NAN;
    for (size_t p = 0; p < layout.pairs.count; p++) {
        const size_t site = layout.site_of[site_end(&layout, p)];
        if (site != NONE)
            store_distance(table, &layout.pairs, p,
                           &values[site * rows + layout.row_of[row_end(&layout, p)]]);
    }
    const Table listed = table_of_rows(&layout);
    fill_gaps(&listed, sites, values);
    table_free(&layout.pairs.places);
    pairs_free(&layout.pairs);
    FREE_ALL(layout.site_of, layout.row_of, layout.first_pairs);
    table_free(table);
    *table = listed;
    return values;
}
