#include "listing.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/pipeline.h"
#include "base/sort.h"
#include "choice.h"
#include "near_trips.h"
#include "table/ids.h"
#include "write/writer.h"

#include <float.h>
#include <math.h>

enum { DISTANCES_PER_BLOCK = 1 << 15, MOST_BLOCKS = MOST_PATH_WORKERS, NEAR_TRIPS_PER_BLOCK = 64 };

typedef struct {
    size_t begin, end; // rows
    size_t worker;
    Writer writer;
    double *distances;
    Ranked *chosen;
} Block;

typedef struct {
    const Listing *listing;
    const Layout *layout;
    size_t id_column, next_row, ready_rows;
    bool *is_kept; // of the input's other columns; NULL for none
    Dictionary targets;
    SpatialIndex index; // all zeros if all distances are measured
    NearTrips near;     // likewise
    ManyToMany paths;
    Dijkstra searches[MOST_BLOCKS]; // for each worker
    Output output;
    Block blocks[MOST_BLOCKS];
} Stream;

// Rows are asked for in order. Shortest paths are found for a whole block at once.
static double *find_distances(Stream *stream, size_t row, const Block *block)
{
    const Listing *listing = stream->listing;
    const Distances *from = &listing->from->places.distances, *to = &listing->to->places.distances;
    double *distances = block->distances + (listing->trips ? (row - block->begin) * to->count : 0);
    if (listing->trips && row == block->begin)
        find_rows(&stream->paths, block->worker, row, block->end - row, distances);
    else if (listing->grid.rows)
        grey_distances(listing->grid, row, distances);
    if (listing->trips || listing->grid.rows)
        adjust_distances(from, row, to, distances);
    else
        distances_from(from, row, to, distances);
    return distances;
}

static Choice new_choice(const Stream *stream, size_t row, const Block *block)
{
    const Layout *layout = stream->layout;
    return (Choice){.nearest = layout->nearest,
                    .limit = !isnan(layout->within) ? layout->within
                             : layout->nearest      ? DBL_MAX
                                                    : INFINITY,
                    .itself = stream->listing->from == stream->listing->to ? row : NONE,
                    .chosen = block->chosen};
}

static void put_pairs(Stream *stream, size_t row, Text id, Block *block)
{
    Choice choice = new_choice(stream, row, block);
    if (stream->index.leaves)
        offer_near_rows(&stream->index, &stream->listing->from->places.distances, row,
                        &choice.limit, offer_rows, &choice);
    else if (stream->near.trips)
        offer_near_targets(&stream->near, row, &stream->searches[block->worker], &choice);
    else
        offer_rows(&choice, NULL, find_distances(stream, row, block), stream->targets.count);
    finish_choice(&choice, block->distances);
    for (size_t c = 0; c < choice.count; c++) {
        put_text(&block->writer, id);
        put_text(&block->writer, dictionary_text(&stream->targets, block->chosen[c].index));
        put_number(&block->writer, block->chosen[c].key);
        end_row(&block->writer);
    }
}

static void put_matrix_row(Stream *stream, size_t row, Text id, Block *block)
{
    put_text(&block->writer, id);
    if (stream->is_kept)
        put_kept_cells(&block->writer, stream->listing->from->table, row, stream->is_kept);
    if (stream->is_kept && stream->listing->from->off_road)
        put_number(&block->writer, stream->listing->from->off_road[row]);
    put_numbers(&block->writer, find_distances(stream, row, block), stream->targets.count);
    end_row(&block->writer);
}

static bool choose_rows(void *context, size_t slot)
{
    Stream *stream = context;
    Block *block = &stream->blocks[slot];
    const size_t rows =
        stream->near.trips ? NEAR_TRIPS_PER_BLOCK
        : stream->listing->trips
            ? SOURCES
            : (stream->index.leaves ? 16 : 1) + DISTANCES_PER_BLOCK / (stream->targets.count + 1);
    block->begin = stream->next_row;
    block->end = stream->next_row = MIN(block->begin + rows, stream->ready_rows);
    return block->begin < block->end;
}

static void format_rows(void *context, size_t slot, size_t worker)
{
    Stream *stream = context;
    Block block = stream->blocks[slot]; // a copy, because neighbours share a cache line
    block.worker = worker;
    for (size_t row = block.begin; row < block.end; row++) {
        Scratch scratch;
        const Text id = row_id(stream->listing->from->table, stream->id_column, row, &scratch);
        (stream->layout->is_long ? put_pairs : put_matrix_row)(stream, row, id, &block);
    }
    stream->blocks[slot] = block;
}

static void write_rows(void *context, size_t slot)
{
    Stream *stream = context;
    flush_writer(&stream->blocks[slot].writer, &stream->output);
}

static void put_header(Stream *stream, Writer *writer)
{
    if (stream->layout->is_long) {
        put_names(writer, "from,to,distance");
    } else {
        put_names(writer, "id");
        if (!stream->layout->is_bare)
            stream->is_kept = put_kept_names(writer, &stream->listing->from->table->header,
                                             stream->id_column, "id");
        if (!stream->layout->is_bare && stream->listing->from->off_road)
            put_unique_name(writer, "off_road");
        for (size_t target = 0; target < stream->targets.count; target++)
            put_text(writer, dictionary_text(&stream->targets, target));
    }
    end_row(writer);
}

static void choose_method(Stream *stream)
{
    const Listing *listing = stream->listing;
    const Layout *layout = stream->layout;
    const bool is_near = layout->nearest || !isnan(layout->within);
    if (is_near && listing->trips)
        stream->near = index_trips(listing->trips, &listing->from->places.distances,
                                   new_choice(stream, NONE, stream->blocks));
    else if (is_near && !listing->grid.rows)
        stream->index =
            index_rows(&listing->to->places.distances, layout->nearest ? layout->nearest + 1 : 0);
    if (listing->trips && !stream->near.trips)
        stream->paths = new_many_to_many(listing->trips, layout->threads);
}

void write_listing(const Listing *listing, const Layout *layout)
{
    Stream stream = {.listing = listing,
                     .layout = layout,
                     .id_column = id_column(listing->from->table),
                     .targets = distinct_ids(listing->to->table, id_column(listing->to->table)),
                     .output = output_open(NULL)};
    const size_t window = MIN(2 * layout->threads, MOST_BLOCKS), count = stream.targets.count;
    if (!layout->is_long && count + listing->from->table->header.width > COLUMN_LIMIT)
        die("the matrix would be over the limit of %d columns; give --long with --nearest or "
            "--within, or give a solver the points themselves",
            COLUMN_LIMIT);
    for (size_t slot = 0; slot < window; slot++)
        stream.blocks[slot] =
            (Block){.writer.digits = layout->digits,
                    .distances = NEW(double, count *(listing->trips ? SOURCES : 1)),
                    .chosen = NEW(Ranked, layout->is_long ? count : 0)};
    choose_method(&stream);
    put_header(&stream, &stream.blocks[0].writer);
    write_rows(&stream, 0);
    for (const size_t rows = listing->from->table->rows; stream.next_row < rows;) {
        stream.ready_rows =
            stream.paths.trips ? prepare_rows(&stream.paths, stream.next_row) : rows;
        pipeline_run(&(Pipeline){&stream, window, choose_rows, format_rows, write_rows},
                     layout->threads);
    }
    output_close(&stream.output);
    for (size_t slot = 0; slot < window; slot++) {
        buffer_free(&stream.blocks[slot].writer.text);
        free(stream.blocks[slot].distances);
        free(stream.blocks[slot].chosen);
        dijkstra_free(&stream.searches[slot]);
    }
    many_to_many_free(&stream.paths);
    buckets_free(&stream.near.targets);
    spatial_index_free(&stream.index);
    dictionary_free(&stream.targets);
    free(stream.is_kept);
}
