#include "netfile.h"

#include "base/message.h"
#include "geojson.h"
#include "table/stream.h"
#include "wkt.h"

// How many lines stand before geometries that have lines to themselves, or NONE if this is a table.
static size_t lines_before_wkt(Text lines)
{
    Text header = lines;
    if (starts_like_wkt(lines))
        return 0;
    text_next_item(&lines, '\n', &header);
    for (size_t c = 0; c < header.length; c++)
        if (strchr("\t,;|", header.bytes[c]))
            return NONE;
    return starts_like_wkt(lines) ? 1 : NONE;
}

static void read_wkt_lines(Text lines, Roads *roads)
{
    const size_t skipped = lines_before_wkt(lines);
    size_t number = 1;
    for (Text line; text_next_item(&lines, '\n', &line); number++) {
        const char *fault =
            number > skipped && text_trim(line).length ? read_wkt(line, roads) : NULL;
        if (fault)
            die("%s:%zu: \"%.*s\" %s", roads->file, number, SHOWN(line), fault);
    }
}

// Such a column has many names, so its cells decide. Of several, the first is taken.
static size_t wkt_column(Table *table)
{
    Header *header = &table->header;
    const size_t named = assigned_name(header, "wkt") ? optional_column(header, "wkt")
                                                      : find_column(header, text_of("wkt"));
    for (size_t c = 0; named == NONE && c < header->width; c++)
        for (size_t row = 0; row < table->rows && table->columns[c].words > 0; row++) {
            Scratch scratch;
            if (starts_like_wkt(table_text(table, row, c, &scratch)))
                return c;
        }
    return named;
}

static void read_wkt_column(const Table *table, size_t column, Roads *roads)
{
    for (size_t row = 0; row < table->rows; row++) {
        Scratch scratch;
        const bool is_blank = table_is_blank(table, row, column);
        const char *fault =
            is_blank ? NULL : read_wkt(table_text(table, row, column, &scratch), roads);
        roads->skipped += is_blank;
        if (fault)
            refuse_cell(table, row, column, fault);
    }
}

static void read_ends(Table *table, Roads *roads)
{
    static const char *const ROLES[][4] = {{"x1", "y1", "x2", "y2"},
                                           {"lon1", "lat1", "lon2", "lat2"}};
    Header *header = &table->header;
    roads->says_degrees =
        assigned_name(header, "lon1") || (has_role(header, "lon1") && !has_role(header, "x1"));
    double *values[4];
    for (size_t v = 0; v < 4; v++)
        values[v] = table_numbers(table, required_column(header, ROLES[roads->says_degrees][v]));
    for (size_t row = 0; row < table->rows; row++)
        add_segment(roads,
                    (Segment){{values[0][row], values[1][row]}, {values[2][row], values[3][row]}});
    for (size_t v = 0; v < 4; v++)
        free(values[v]);
}

static void read_table(Source *source, const InputOptions *options, Roads *roads)
{
    Table table = table_from(source, options, "net.");
    table_refuse_short_rows(&table);
    const bool names_ends =
        assigned_name(&table.header, "x1") || assigned_name(&table.header, "lon1");
    const size_t column = names_ends ? NONE : wkt_column(&table);
    if (column == NONE)
        read_ends(&table, roads);
    else
        read_wkt_column(&table, column, roads);
    table_free(&table);
}

Roads read_roads(const char *path, const InputOptions *options)
{
    Source *source = source_open(path, NULL);
    Roads roads = {.file = source_name(source)};
    source_allow_json(source);
    source_read_more(source);
    const bool is_json = starts_like_json(source_lines(source));
    if (is_json || lines_before_wkt(source_lines(source)) != NONE) {
        while (source_read_more(source))
            if (source_lines(source).length > NET_TEXT_LIMIT)
                die("%s: the net is over the limit of 256 MiB; convert it to CSV", roads.file);
        (is_json ? read_geojson : read_wkt_lines)(source_lines(source), &roads);
        source_close(source);
    } else {
        read_table(source, options, &roads);
    }
    if (roads.count == 0)
        die("%s: the net has no lines%s", roads.file,
            roads.skipped ? ", only other geometries" : "");
    if (roads.skipped)
        warn("%s: skipped %zu %s", roads.file, roads.skipped,
             roads.skipped > 1 ? "geometries that are no lines" : "geometry that is no line");
    return roads;
}
