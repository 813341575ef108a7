#include "input.h"

#include "base/memory.h"
#include "base/message.h"
#include "driver/places/pairs.h"
#include "driver/places/site_distances.h"
#include "driver/rules/marks.h"
#include "table/ids.h"
#include "table/missing.h"
#include "table/r_and_pandas.h"
#include "table/stream.h"

#include <math.h>

// False if the files give none.
static bool take_site_distances(Input *input, Table *table, Table *sites,
                                const DistanceOptions *options, const char *by)
{
    Dictionary ids = distinct_ids(sites, id_column(sites));
    const SiteList list = {&ids, sites->header.file, id_column(sites) != NONE};
    // Coordinates X1 and X2 would be in both tables.
    if (list.have_names && !options->columns && !options->path &&
        find_column(&sites->header, text_of("X1")) == NONE &&
        restore_headings(&table->header, &ids))
        warn("%s: columns are named after the sites as R spells them, and are taken for distances",
             table->header.file);
    input->site_distances = read_site_distances(table, &list, options, by);
    dictionary_free(&ids);
    if (!input->site_distances)
        return false;
    if (options->pair_weight)
        die("--pair-weight is not for given distances to sites; try --weighted");
    if (!list.have_names && !assigned_name(&sites->header, "id"))
        warn("%s: with no ids, the sites are known by their numbers; choose with -c sites.id=NAME",
             list.file);
    input->places = given_places(table, options, (Matrix){0});
    const Distances *rows = &input->places.distances;
    for (size_t s = 0; s < sites->rows; s++)
        adjust_distances(rows, 0, rows, input->site_distances + s * table->rows);
    return true;
}

static void read_sites(Input *input, Table *table, SiteOptions stated,
                       const DistanceOptions *options, const char *by)
{
    Table sites = table_read_list(stated.path, table->header.options, "sites.", "sites");
    optional_column(&sites.header, "capacity");
    optional_column(&sites.header, "cost");
    if (stated.kept_column)
        named_column(&sites.header, text_of(stated.kept_column), "--keep-open");
    id_beside_places(&sites);
    if (!take_site_distances(input, table, &sites, options, by))
        read_two_point_sets(table, &sites, options, &input->places, &input->site_places);
    drop_left_out_places(&sites, &input->site_places);
    input->site_ids = distinct_ids(&sites, id_column(&sites));
    input->has_site_capacities = has_role(&sites.header, "capacity");
    input->site_capacities = optional_amounts(&sites, "capacity", INFINITY);
    input->site_fees = optional_amounts(&sites, "cost", 0);
    input->is_kept_open =
        stated.kept_column ? read_marks(&sites, stated.kept_column, "--keep-open") : NULL;
    input->is_in_degrees = has_degrees(&sites, &input->site_places);
    input->site_positions = read_positions(&sites, &input->site_places, input->is_in_degrees);
    take_candidates(&sites);
    warn_of_no_capacity_or_cost(&sites);
    table_free(&sites);
}

Input read_input(Table *table, SiteOptions sites, const DistanceOptions *options, const char *by)
{
    Input input = {0};
    const size_t demand = optional_column(&table->header, "demand");
    if (demand != NONE && !sites.path && !options->path && holds_pairs(table))
        die("%s: pairs cannot give demands; give a table of those, and the pairs with --distances, "
            "or give -c demand=",
            table->header.file);
    // A row with no demand must not count in the scales.
    if (demand != NONE && options->scaling)
        free(needed_amounts(table, demand));
    if (sites.path) {
        read_sites(&input, table, sites, options, by);
    } else {
        input.places = read_places(table, options, by);
        input.is_in_degrees = has_degrees(table, &input.places);
        input.positions = read_positions(table, &input.places, input.is_in_degrees);
    }
    input.demands = read_demands(table);
    warn_of_repeated_ids(table, by);
    return input;
}

void input_free(Input *input)
{
    places_free(&input->places);
    places_free(&input->site_places);
    dictionary_free(&input->site_ids);
    FREE_ALL(input->demands.values, input->positions.xs, input->positions.ys, input->site_distances,
             input->site_capacities, input->site_fees, input->is_kept_open,
             input->site_positions.xs, input->site_positions.ys);
}
