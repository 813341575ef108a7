#include "traffic.h"

#include "base/message.h"
#include "profiles.h"
#include "table/number.h"

// As in OpenStreetMap, in ArcGIS, and in Geofabrik's shapefiles.
static const char FORWARD[] = "yes,true,1,1.0,ft,f,forward",
                  BACKWARD[] = "-1,-1.0,reverse,tf,t,backward", BOTH[] = "no,false,0,0.0,b,both";
static const char NO_DIRECTION[] = "is not yes, no or -1", NO_SPEED[] = "is not a speed in km/h";

static bool reads_directions(const Traffic *traffic)
{
    return traffic->use.is_for_routes && traffic->use.travel != ON_FOOT;
}

static bool reads_speeds(const Traffic *traffic)
{
    return traffic->use.needs_speeds && traffic->use.travel == BY_CAR;
}

// False if the direction is not known.
static bool add_passages(Traffic *traffic, Text oneway, double speed)
{
    Roads *roads = traffic->roads;
    const bool is_forward = text_is_among(oneway, FORWARD),
               is_backward = text_is_among(oneway, BACKWARD);
    traffic->has_letters |= text_is_among(oneway, "f,t");
    traffic->has_both_letter |= text_is_among(oneway, "b");
    traffic->speedless += speed > 0 ? 0 : roads->count - traffic->count;
    RESERVE(roads->passages, traffic->capacity, roads->count + 1);
    while (traffic->count < roads->count)
        roads->passages[traffic->count++] =
            passage_of_line(traffic->use.travel, speed, !is_backward, !is_forward);
    return is_forward || is_backward || means_no_value(oneway) || text_is_among(oneway, BOTH);
}

TrafficColumns find_traffic_columns(const Traffic *traffic, Table *table)
{
    const TrafficColumns columns = {
        reads_directions(traffic) ? optional_column(&table->header, "oneway") : NONE,
        reads_speeds(traffic) ? optional_column(&table->header, "speed") : NONE};
    if (columns.speed != NONE)
        table_mark_read(table, columns.speed);
    return columns;
}

void take_traffic_of_row(Traffic *traffic, const Table *table, TrafficColumns columns, size_t row)
{
    if (!traffic->use.is_for_routes)
        return;
    Scratch scratch;
    const double speed =
        columns.speed == NONE ? NAN : table_optional_number(table, row, columns.speed);
    if (speed < 0 || isinf(speed))
        refuse_cell(table, row, columns.speed, NO_SPEED);
    if (!add_passages(traffic,
                      columns.oneway == NONE ? text_of("")
                                             : table_text(table, row, columns.oneway, &scratch),
                      speed))
        refuse_cell(table, row, columns.oneway, NO_DIRECTION);
}

// As a cell would have it.
static Text property_text(json_t *feature, const char *role, const InputOptions *options,
                          Scratch *scratch)
{
    const char *assigned = assigned_name(&(Header){.options = options, .side = "net."}, role),
               *key = NULL;
    const json_t *value = NULL;
    json_object_foreach(
        json_object_get(feature, "properties"), key,
        value) if (text_same_name(text_of(key),
                                  text_of(
                                      assigned
                                          ? assigned
                                          : role))) return text_of(json_is_string(value)
                                                                       ? json_string_value(value)
                                                                   : json_is_number(value)
                                                                       ? number_string(
                                                                             json_number_value(
                                                                                 value),
                                                                             scratch)
                                                                   : json_is_null(value) ? ""
                                                                   : json_is_true(value) ? "true"
                                                                   : json_is_false(value)
                                                                       ? "false"
                                                                       : "{...}");
    return text_of("");
}

void take_traffic_of_feature(Traffic *traffic, json_t *feature, size_t number,
                             const InputOptions *options)
{
    if (!traffic->use.is_for_routes)
        return;
    Scratch texts[2];
    const Text oneway = reads_directions(traffic) ? property_text(feature, "oneway", options, texts)
                                                  : text_of(""),
               stated = reads_speeds(traffic) ? property_text(feature, "speed", options, texts + 1)
                                              : text_of("");
    double speed = NAN;
    if (!means_no_value(stated) && !(number_parse(stated, '.', &speed) && speed >= 0))
        die("%s: feature %zu: \"%.*s\" %s", traffic->roads->file, number, SHOWN(stated), NO_SPEED);
    if (!add_passages(traffic, oneway, speed))
        die("%s: feature %zu: its oneway, \"%.*s\", %s", traffic->roads->file, number,
            SHOWN(oneway), NO_DIRECTION);
}

// The two sides of the date line are one.
static uint32_t node_at(const Roads *roads, Dictionary *points, Point point)
{
    return (uint32_t)number_point(
        points, (Point){roads->never_wraps && point.x == -180 ? 180 : point.x, point.y});
}

void finish_traffic(Traffic *traffic)
{
    Roads *roads = traffic->roads;
    if (!traffic->use.is_for_routes)
        return;
    add_passages(traffic, text_of(""), NAN);
    if (reads_speeds(traffic) && traffic->speedless > 0)
        warn("%s: %zu of its %zu segments have no speed, and count as %g km/h; name a column with "
             "-c net.speed=NAME",
             roads->file, traffic->speedless, roads->count, USUAL_CAR_SPEED);
    if (traffic->has_letters && !traffic->has_both_letter)
        warn("%s: in oneway, F is taken for forward and T for backward; for true and false, write "
             "yes and no",
             roads->file);
    Dictionary points = {0};
    roads->ends = NEW(Ends, roads->count);
    for (size_t s = 0; s < roads->count; s++) {
        roads->ends[s].from = node_at(roads, &points, roads->segments[s].from);
        roads->ends[s].to = node_at(roads, &points, roads->segments[s].to);
    }
    roads->node_count = points.count;
    dictionary_free(&points);
}
