#include "netfile.h"

#include "base/message.h"
#include "driver/geometry/cell.h"
#include "driver/geometry/geojson.h"
#include "driver/geometry/wkb.h"
#include "driver/geometry/wkt.h"
#include "osm.h"
#include "table/missing.h"
#include "table/number.h"
#include "table/stream.h"
#include "traffic.h"

static void add_lines(Roads *roads, const Geometry *geometry)
{
    bool has_others = geometry->path_count == 0;
    for (size_t p = 0; p < geometry->path_count; p++) {
        const Path path = geometry->paths[p];
        const Point *points = geometry->points;
        has_others |= path.kind != LINE_PATH || path.count < 2;
        for (size_t end = path.first + 1; path.kind == LINE_PATH && end < path.first + path.count;
             end++)
            add_segment(roads, (Segment){points[end - 1], points[end]});
    }
    roads->skipped += has_others;
    roads->says_degrees |= geometry->srid == WGS84;
}

static void read_feature_lines(Text text, const InputOptions *options, Traffic *traffic)
{
    Roads *roads = traffic->roads;
    const Features features = read_features(text, roads->file);
    Geometry geometry = {0};
    for (size_t f = 0; f < json_array_size(features.list); f++) {
        read_feature_geometry(&features, f, &geometry);
        add_lines(roads, &geometry);
        take_traffic_of_feature(traffic, json_array_get(features.list, f), f + 1, options);
    }
    roads->never_wraps = true;
    geometry_free(&geometry);
    json_decref(features.list);
}

static bool is_one_geometry(Text line)
{
    Geometry geometry = {0};
    const bool is_whole = !read_geometry(line, &geometry);
    geometry_free(&geometry);
    return is_whole;
}

// How many lines stand before geometries that have lines to themselves, or NONE if this is a table.
static size_t lines_before_geometry(Text lines)
{
    Text line = lines;
    text_next_item(&lines, '\n', &line);
    const bool is_geometry = starts_like_wkt(line) || starts_like_wkb(line);
    for (size_t c = 0; c < line.length; c++)
        if (line.bytes[c] == '\t' || (!is_geometry && strchr(",;|", line.bytes[c])))
            return is_geometry && is_one_geometry(line) ? 0 : NONE;
    if (is_geometry)
        return 0;
    while (text_next_item(&lines, '\n', &line) &&
           (text_trim(line).length == 0 || is_null_word(text_trim(line))))
        continue;
    return starts_like_wkt(line) ? 1 : NONE;
}

static void read_geometry_lines(Text lines, Roads *roads)
{
    const size_t skipped = lines_before_geometry(lines);
    Geometry geometry = {0};
    size_t number = 1;
    for (Text line; text_next_item(&lines, '\n', &line); number++) {
        if (number <= skipped || text_trim(line).length == 0)
            continue;
        const char *fault = read_geometry(line, &geometry);
        if (fault)
            die("%s:%zu: \"%.*s\" %s", roads->file, number, SHOWN(line), fault);
        add_lines(roads, &geometry);
    }
    geometry_free(&geometry);
}

// Whether any of its cells is a geometry. With no header, the first stands in its heading.
static bool holds_geometry(const Table *table, size_t column)
{
    bool holds = starts_like_geometry(text_of(table->header.names[column]));
    for (size_t row = 0; row < table->rows && !holds; row++)
        holds = !table_is_plain(table, row, column) &&
                starts_like_geometry(table_text(table, row, column, &(Scratch){0}));
    return holds;
}

// Such a column has many names, so its cells decide. Of several, the first is taken.
static size_t geometry_column(Table *table)
{
    Header *header = &table->header;
    if (assigned_name(header, "wkt"))
        return optional_column(header, "wkt");
    size_t chosen = find_column(header, text_of("wkt"));
    for (size_t c = 0; c < header->width; c++) {
        if (c == chosen || !holds_geometry(table, c))
            continue;
        if (chosen == NONE) {
            chosen = c;
            continue;
        }
        warn("%s: the roads are taken from column \"%.*s\", and not \"%.*s\"; choose with -c "
             "net.wkt=NAME",
             header->file, SHOWN(text_of(header->names[chosen])), SHOWN(text_of(header->names[c])));
        break;
    }
    return chosen;
}

static void read_geometry_column(Table *table, size_t column, Traffic *traffic)
{
    Roads *roads = traffic->roads;
    const TrafficColumns traits = find_traffic_columns(traffic, table);
    Misses misses = {.table = table};
    const Text heading = text_of(table->header.names[column]);
    Geometry geometry = {0};
    if (starts_like_geometry(heading)) {
        const char *fault = read_geometry(heading, &geometry);
        if (fault)
            die("%s: \"%.*s\" %s", roads->file, SHOWN(heading), fault);
        add_lines(roads, &geometry);
    }
    for (size_t row = 0; row < table->rows; row++) {
        const char *fault = read_geometry(table_text(table, row, column, &(Scratch){0}), &geometry);
        if (fault)
            miss_cell(&misses, row, column, fault);
        else
            add_lines(roads, &geometry);
        take_traffic_of_row(traffic, table, traits, row);
    }
    refuse_misses(&misses);
    geometry_free(&geometry);
}

static void read_ends(Table *table, Traffic *traffic)
{
    static const char *const ROLES[][4] = {{"x1", "y1", "x2", "y2"},
                                           {"lon1", "lat1", "lon2", "lat2"}};
    Roads *roads = traffic->roads;
    Header *header = &table->header;
    roads->says_degrees =
        assigned_name(header, "lon1") || (has_role(header, "lon1") && !has_role(header, "x1"));
    size_t columns[4];
    for (size_t v = 0; v < 4; v++) {
        columns[v] = required_column(header, ROLES[roads->says_degrees][v]);
        table_mark_read(table, columns[v]);
    }
    const TrafficColumns traits = find_traffic_columns(traffic, table);
    Misses misses = {.table = table};
    for (size_t row = 0; row < table->rows; row++) {
        double values[4];
        for (size_t v = 0; v < 4; v++)
            values[v] = needed_number(&misses, row, columns[v]);
        if (!is_left_out(table, row))
            add_segment(roads, (Segment){{values[0], values[1]}, {values[2], values[3]}});
        take_traffic_of_row(traffic, table, traits, row);
    }
    refuse_misses(&misses);
}

static void read_table(Source *source, const InputOptions *options, Traffic *traffic)
{
    Table table = table_from(source, options, "net.");
    table_refuse_short_rows(&table);
    const bool names_ends =
        assigned_name(&table.header, "x1") || assigned_name(&table.header, "lon1");
    const size_t column = names_ends ? NONE : geometry_column(&table);
    if (column == NONE)
        read_ends(&table, traffic);
    else
        read_geometry_column(&table, column, traffic);
    warn_of_left_out(&table);
    table_free(&table);
}

Roads read_roads(const char *path, const InputOptions *options, NetUse use)
{
    if (is_osm_file(path))
        return read_osm(path, use);
    Source *source = source_open(path, NULL);
    Roads roads = {.file = source_name(source)};
    source_allow_json(source);
    source_read_more(source);
    Traffic traffic = {.roads = &roads, .use = use};
    if (starts_like_json(source_lines(source))) {
        read_feature_lines(source_whole(source), options, &traffic);
        source_close(source);
    } else if (lines_before_geometry(source_lines(source)) != NONE) {
        read_geometry_lines(source_whole(source), &roads);
        source_close(source);
    } else {
        read_table(source, options, &traffic);
    }
    if (roads.count == 0)
        die("%s: the net has no lines%s", roads.file,
            roads.skipped ? ", only other geometries" : "");
    if (roads.skipped)
        warn("%s: skipped %zu %s", roads.file, roads.skipped,
             roads.skipped > 1 ? "geometries that are no lines" : "geometry that is no line");
    finish_traffic(&traffic);
    return roads;
}
