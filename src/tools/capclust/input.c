#include "input.h"

#include "base/memory.h"
#include "base/message.h"
#include "driver/places/pairs.h"
#include "table/ids.h"
#include "table/r_and_pandas.h"
#include "table/stream.h"

#include <math.h>

// The input's column for each site, or NULL if it has none for any.
static size_t *site_columns(const Table *table, const Table *sites, const Dictionary *ids)
{
    Dictionary names = {0};
    size_t *column_of = NEW(size_t, table->header.width), *columns = NEW(size_t, ids->count),
           found = 0, missing = 0;
    for (size_t c = 0; c < table->header.width && !table->header.options->format.no_header; c++)
        column_of[dictionary_add(&names, text_of(table->header.names[c]))] = c;
    for (size_t s = 0; s < ids->count; s++) {
        const size_t name = dictionary_find(&names, dictionary_text(ids, s));
        columns[s] = name == NONE ? NONE : column_of[name];
        found += name != NONE;
        missing = name == NONE ? s : missing;
    }
    if (found < ids->count && 2 * found >= ids->count && found > 1)
        die("%s: there are distances to %zu sites of %s, but no column for \"%.*s\"",
            table->header.file, found, sites->header.file, SHOWN(dictionary_text(ids, missing)));
    dictionary_free(&names);
    free(column_of);
    if (found < ids->count)
        free(columns);
    return found < ids->count ? NULL : columns;
}

static void take_site_distances(Input *input, Table *table, const size_t *columns,
                                const DistanceOptions *options)
{
    const size_t count = input->site_ids.count;
    if (options->pair_weight)
        die("--pair-weight is not for given distances to sites; try --weighted");
    input->places = given_distances(table, options, (Matrix){0});
    input->site_distances = NEW(double, count * table->rows);
    bool *is_dropped = NEW(bool, table->header.width);
    for (size_t s = 0; s < count; s++) {
        double *distances = input->site_distances + s * table->rows;
        for (size_t row = 0; row < table->rows; row++)
            if (!table_distances(table, row, columns[s], 1, &distances[row]) || distances[row] < 0)
                refuse_cell(table, row, columns[s],
                            distances[row] < 0 ? "is negative" : "is not a number");
        adjust_distances(&input->places, 0, &input->places, distances);

        is_dropped[columns[s]] = true;
    }

    table_drop_columns(table, is_dropped);
    free(is_dropped);
}

static void read_sites(Input *input, Table *table, const char *path, const DistanceOptions *options)
{
    Table sites = table_read_list(path, table->header.options, "sites.", "sites");
    input->has_site_capacities = has_role(&sites.header, "capacity");
    input->site_capacities = optional_amounts(&sites, "capacity", INFINITY);
    input->site_fees = optional_amounts(&sites, "cost", 0);
    for (size_t c = 0; c < sites.header.width; c++)
        for (size_t role = 0; role < 4; role++)
            sites.header.taken[c] |=
                plays_role(&sites.header, c, (const char *[]){"x", "y", "lat", "lon"}[role]);
    const size_t id = id_column(&sites);
    input->site_ids = distinct_ids(&sites, id);
    // Coordinates X1 and X2 would be in both tables.
    if (id != NONE && !options->columns && find_column(&sites.header, text_of("X1")) == NONE &&
        restore_headings(&table->header, &input->site_ids))
        warn("%s: columns are named after the sites as R spells them, and are taken for distances",
             table->header.file);
    size_t *columns =
        id == NONE || options->columns ? NULL : site_columns(table, &sites, &input->site_ids);
    if (!columns && holds_pairs(table))
        die("%s: with --sites, distances need a column for each site, as distmat --to writes them",
            table->header.file);
    if (columns)
        take_site_distances(input, table, columns, options);
    else
        read_two_point_sets(table, &sites, options, &input->places, &input->site_places);
    input->is_in_degrees = has_degrees(&sites, &input->site_places);
    input->site_positions = read_positions(&sites, &input->site_places, input->is_in_degrees);

    warn_of_no_capacity_or_cost(&sites);
    free(columns);
    table_free(&sites);
}

Input read_input(Table *table, const char *sites_path, const DistanceOptions *options,
                 const char *by)
{
    Input input = {0};
    if (optional_column(&table->header, "demand") != NONE && holds_pairs(table))
        die("%s: pairs cannot give demands; add those to the matrix of distmat --pairs, or give -c "
            "demand=",
            table->header.file);
    if (sites_path) {
        read_sites(&input, table, sites_path, options);
    } else {
        input.places = read_distances(table, options, by);
        input.is_in_degrees = has_degrees(table, &input.places);
        input.positions = read_positions(table, &input.places, input.is_in_degrees);
    }
    if (input.places.matrix.has_negatives)
        die("%s: there are negative distances", table->header.file);
    input.demands = read_demands(table);

    warn_of_repeated_ids(table, by);
    return input;
}

void input_free(Input *input)
{
    distances_free(&input->places);
    distances_free(&input->site_places);
    dictionary_free(&input->site_ids);
    FREE_ALL(input->demands.values, input->positions.xs, input->positions.ys, input->site_distances,
             input->site_capacities, input->site_fees, input->site_positions.xs,
             input->site_positions.ys);
}
