// distmat: how far is each row from each other?
#include "base/message.h"
#include "base/pipeline.h"
#include "driver/nets/netfile.h"
#include "driver/places/pairs.h"
#include "driver/places/places.h"
#include "listing.h"
#include "routes.h"
#include "table/missing.h"
#include "table/stream.h"
#include "write/writer.h"

#include <math.h>

enum { MOST_GREY_CELLS = COLUMN_LIMIT - 1 };

typedef struct {
    InputOptions input;
    DistanceOptions distance;
    Layout layout;
    NetOptions net;
    const char *path, *to_path;
    bool has_pairs, has_edges, is_directed;
    Grid grid;
} Settings;

static void take_grid(const Option *option, const char *text)
{
    Text columns = text_of(text), rows;
    uint64_t height = 0, width = 0;
    text_next_item(&columns, 'x', &rows);
    if (!columns.bytes || !whole_number_parse(rows, &height) ||
        !whole_number_parse(columns, &width) || height == 0 || width == 0)
        refuse_option(option, text, "a grid such as 8x8");
    if (height > MOST_GREY_CELLS / width)
        die("--grey: the grid is over the limit of %d cells", MOST_GREY_CELLS);
    *(Grid *)option->target = (Grid){height, width};
}

static void check_net(const Settings *settings)
{
    const DistanceOptions *distance = &settings->distance;
    const Metric *metric = &distance->metric;
    if (!settings->net.path && (settings->net.travel || distance->unit > MILES))
        die("%s goes with --net", settings->net.travel ? "--travel" : "a --unit of time");
    if (!settings->net.path)
        return;
    if (settings->has_pairs || settings->has_edges || settings->grid.rows || distance->path)
        die("--net goes with none of --pairs, --edges, --grey and --distances");
    if (distance->scaling || metric->radius > 0 ||
        (metric->kind && metric->kind != EUCLIDEAN && metric->kind != HAVERSINE))
        die("--net takes no --scale or --radius, and no --metric but euclidean or haversine");
}

static void parse_settings(Settings *settings, int argc, char **argv)
{
    Command command = {.name = "distmat",
                       .purpose = "Write the distance from each row of a table to each other.",
                       .example = "distmat --unit mi --round nearest cities.csv > miles.tsv"};
    Layout *layout = &settings->layout;
    *layout = (Layout){.within = NAN, .threads = core_count()};
    const Option options[] = {
        {"bare", 0, NULL, take_flag, &layout->is_bare, "write only id and the distances"},
        {"to", 0, "FILE", take_input, &settings->to_path, "measure to the rows of this table"},
        {"net", 0, "FILE", take_input, &settings->net.path,
         "measure along these roads, such as town.osm.pbf"},
        travel_option(&settings->net.travel),
        {"long", 0, NULL, take_flag, &layout->is_long, "write rows of from, to, distance"},
        {"nearest", 0, "N", take_count, &layout->nearest, "only those to the N nearest"},
        {"within", 0, "D", take_amount, &layout->within, "only those no farther than D"},
        {"pairs", 0, NULL, take_flag, &settings->has_pairs, "read rows of from, to, distance"},
        {"edges", 0, NULL, take_flag, &settings->has_edges,
         "read rows of from, to, length; find shortest paths"},
        {"directed", 0, NULL, take_flag, &settings->is_directed, "each edge leads one way only"},
        {"grey", 0, "RxC", take_grid, &settings->grid, "write Taillard's grey-pattern matrix"},
        {"threads", 'j', "N", take_count, &layout->threads, NULL},
        digits_option(&layout->digits),
    };
    command_add(&command, options, LENGTH(options));
    settings->distance.has_times = true;
    add_distance_options(&command, &settings->distance, &settings->input);
    add_input_options(&command, &settings->input,
                      DISTANCE_ROLES "," POINT_ROLES("to.") "," ROUTE_ROLES);
    add_missing_option(&command, &settings->input, true);
    settings->path = command_parse(&command, argc, argv);

    layout->is_long = layout->is_long || layout->nearest || !isnan(layout->within);
    const bool is_grey = settings->grid.rows > 0, has_targets = settings->to_path != NULL;
    if ((has_targets || settings->has_edges) + settings->has_pairs + is_grey > 1)
        die("give only one of --to, --pairs, --edges and --grey, or --edges with --to");
    check_net(settings);
    if (settings->distance.path &&
        has_targets + settings->has_pairs + settings->has_edges + is_grey > 0)
        die("--distances goes with none of --to, --pairs, --edges and --grey");
    settings->distance.forbids_negatives = settings->has_edges;
    if (settings->is_directed && !settings->has_edges)
        die("--directed goes with --edges");
    if (is_grey && (settings->path || settings->distance.pair_weight))
        die("--grey reads no input");
}

static Table grey_cells(const Settings *settings)
{
    const Table model = {.header = {.file = "--grey", .options = &settings->input, .side = ""}};
    Table table = table_like(&model, (const char *[]){"id"}, 1);
    Buffer id = {0};
    for (size_t cell = 1; cell <= settings->grid.rows * settings->grid.columns; cell++) {
        id.length = 0;
        buffer_printf(&id, "c%zu", cell);
        table_add_row(&table, (Text[]){buffer_text(&id)}, 1, cell);
    }
    buffer_free(&id);
    return table;
}

int main(int argc, char **argv)
{
    Settings settings = {0};
    parse_settings(&settings, argc, argv);
    const DistanceOptions *options = &settings.distance;
    Table table =
        settings.grid.rows ? grey_cells(&settings) : table_read(settings.path, &settings.input, "");
    Table targets = {0};
    Side from = {.table = &table}, to = {.table = &targets};
    Listing listing = {.from = &from, .to = settings.to_path ? &to : &from, .grid = settings.grid};
    Trips trips = {0};

    if (settings.to_path)
        targets = table_read(settings.to_path, &settings.input, "to.");
    if (settings.net.path || settings.has_edges) {
        Side *ends = settings.to_path ? &to : &from;
        trips = settings.has_edges
                    ? trips_on_edges(&from, ends, options, settings.is_directed)
                    : trips_on_net(&from, ends, settings.net, options, settings.layout.threads);
        listing.trips = &trips;
    } else if (settings.to_path) {
        read_two_point_sets(&table, &targets, options, &from.places, &to.places);
        drop_left_out_places(&targets, &to.places);
    } else if (settings.has_pairs) {
        from.places = given_places(&table, options, take_long_matrix(&table, options, NULL));
    } else if (settings.grid.rows) {
        from.places = given_places(&table, options, (Matrix){0});
    } else {
        from.places = read_places(&table, options, NULL);
    }
    drop_left_out_places(&table, &from.places);
    write_listing(&listing, &settings.layout);

    trips_free(&trips);
    free(from.off_road);
    places_free(&from.places);
    places_free(&to.places);
    table_free(&table);
    table_free(&targets);
    return EXIT_SUCCESS;
}
