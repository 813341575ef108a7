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

// GDAL keeps most of OpenStreetMap's tags in one column.
static void note_hint(Traffic *traffic, const char *name, Text value)
{
    static const char TAG[] = "\"oneway\"=>";
    traffic->has_hint |= text_is_among(text_of(name), "one_way,one-way,one way");
    for (size_t at = 0; strcmp(name, "other_tags") == 0 && at + strlen(TAG) <= value.length; at++)
        traffic->has_hint |= memcmp(value.bytes + at, TAG, strlen(TAG)) == 0;
}

TrafficColumns find_traffic_columns(Traffic *traffic, Table *table)
{
    const TrafficColumns columns = {
        reads_directions(traffic) ? optional_column(&table->header, "oneway") : NONE,
        reads_speeds(traffic) ? optional_column(&table->header, "speed") : NONE};
    traffic->oneway = (Property){assigned_name(&table->header, "oneway"), columns.oneway != NONE};
    if (columns.speed != NONE)
        table_mark_read(table, columns.speed);
    return columns;
}

void take_traffic_of_row(Traffic *traffic, const Table *table, TrafficColumns columns, size_t row)
{
    if (!traffic->use.is_for_routes)
        return;
    Scratch scratch;
    for (size_t c = 0;
         reads_directions(traffic) && columns.oneway == NONE && c < table->header.width; c++)
        if (row == 0 || strcmp(table->header.names[c], "other_tags") == 0)
            note_hint(traffic, table->header.names[c], table_text(table, row, c, &scratch));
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
static Text text_of_json(const json_t *value, Scratch *scratch)
{
    switch (json_typeof(value)) {
    case JSON_STRING: return text_of(json_string_value(value));
    case JSON_INTEGER:
    case JSON_REAL: return text_of(number_string(json_number_value(value), scratch));
    case JSON_NULL: return text_of("");
    case JSON_TRUE: return text_of("true");
    case JSON_FALSE: return text_of("false");
    default: return text_of("{...}");
    }
}

static Text property_text(json_t *feature, const char *role, const InputOptions *options,
                          Property *property, Scratch *scratch)
{
    property->assigned = assigned_name(&(Header){.options = options, .side = "net."}, role);
    json_t *all = json_object_get(feature, "properties");
    for (void *at = json_object_iter(all); at; at = json_object_iter_next(all, at))
        if (text_same_name(text_of(json_object_iter_key(at)),
                           text_of(property->assigned ? property->assigned : role))) {
            property->is_found = true;
            return text_of_json(json_object_iter_value(at), scratch);
        }
    return text_of("");
}

static void require_property(const Roads *roads, Property property)
{
    if (property.assigned && *property.assigned && !property.is_found)
        die("%s: -c names \"%s\", but no feature has that property", roads->file,
            property.assigned);
}

void take_traffic_of_feature(Traffic *traffic, json_t *feature, size_t number,
                             const InputOptions *options)
{
    if (!traffic->use.is_for_routes)
        return;
    Scratch texts[2];
    const Text oneway = reads_directions(traffic)
                            ? property_text(feature, "oneway", options, &traffic->oneway, texts)
                            : text_of(""),
               stated = reads_speeds(traffic)
                            ? property_text(feature, "speed", options, &traffic->speed, texts + 1)
                            : text_of("");
    if (reads_directions(traffic)) {
        json_t *all = json_object_get(feature, "properties");
        for (void *at = json_object_iter(all); at; at = json_object_iter_next(all, at))
            note_hint(traffic, json_object_iter_key(at),
                      text_of_json(json_object_iter_value(at), &(Scratch){0}));
    }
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
    if (reads_directions(traffic))
        require_property(roads, traffic->oneway);
    require_property(roads, traffic->speed);
    if (traffic->has_hint && !traffic->oneway.is_found && !traffic->oneway.assigned)
        warn("%s: it seems to tell of one-way streets, but has no oneway, so all lead both ways; "
             "name a "
             "column with -c net.oneway=NAME, or read OpenStreetMap's own file",
             roads->file);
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
