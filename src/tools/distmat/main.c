// distmat: how far is each row from each other?
#include "base/message.h"
#include "base/pipeline.h"
#include "driver/places/pairs.h"
#include "driver/places/places.h"
#include "listing.h"
#include "table/stream.h"
#include "write/writer.h"

#include <math.h>

enum { MOST_GREY_CELLS = COLUMN_LIMIT - 1 };

typedef struct {
    InputOptions input;
    DistanceOptions distance;
    Layout layout;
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
    add_distance_options(&command, &settings->distance);
    add_input_options(&command, &settings->input,
                      DISTANCE_ROLES ",to.id,to.lat,to.lon,to.x,to.y,to.z,to.weight");
    settings->path = command_parse(&command, argc, argv);

    layout->is_long = layout->is_long || layout->nearest || !isnan(layout->within);
    const bool is_grey = settings->grid.rows > 0, has_targets = settings->to_path != NULL;
    if (has_targets + settings->has_pairs + settings->has_edges + is_grey > 1)
        die("give only one of --to, --pairs, --edges and --grey");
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

// Replaces the table with that of the nodes.
static Graph take_graph(Table *table, bool is_directed)
{
    Pairs edges = read_pairs(table, NULL);
    for (size_t row = 0; row < edges.count; row++)
        if (edges.pairs[row].distance < 0)
            refuse_cell(table, row, edges.distance_column, "is negative");
    const Graph graph = graph_of(edges.pairs, edges.count, edges.places.rows, is_directed);
    free(edges.pairs);
    table_free(table);
    *table = edges.places;
    return graph;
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
    Graph graph = {0};

    if (settings.to_path) {
        targets = table_read(settings.to_path, &settings.input, "to.");
        read_two_point_sets(&table, &targets, options, &from.distances, &to.distances);
    } else if (settings.has_pairs) {
        from.distances = given_distances(&table, options, take_long_matrix(&table, NULL));
    } else if (settings.has_edges) {
        graph = take_graph(&table, settings.is_directed);
        listing.graph = &graph;
        from.distances = given_distances(&table, options, (Matrix){0});
    } else if (settings.grid.rows) {
        from.distances = given_distances(&table, options, (Matrix){0});
    } else {
        from.distances = read_distances(&table, options, NULL);
    }
    write_listing(&listing, &settings.layout);

    graph_free(&graph);
    distances_free(&from.distances);
    distances_free(&to.distances);
    table_free(&table);
    table_free(&targets);
    return EXIT_SUCCESS;
}
