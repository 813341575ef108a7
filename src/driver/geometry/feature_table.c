#include "feature_table.h"

#include "base/dictionary.h"
#include "base/memory.h"
#include "base/message.h"
#include "geo/plane.h"
#include "geojson.h"
#include "table/table.h"
#include "wkt.h"

typedef struct {
    Features features;
    Dictionary keys; // of the properties, in order of first appearance
    bool takes_ids;  // from the features themselves, as a first column
    Box box;
} Layout;

static json_t *properties_of(const Features *features, size_t feature)
{
    return json_object_get(json_array_get(features->list, feature), "properties");
}

static bool has_key_among(const Dictionary *keys, const char *names)
{
    for (size_t k = 0; k < keys->count; k++)
        if (text_is_among(dictionary_text(keys, k), names))
            return true;
    return false;
}

static void survey_features(Layout *layout)
{
    const Features *features = &layout->features;
    Geometry geometry = {0};
    bool have_ids = true;
    layout->box = EMPTY_BOX;
    for (size_t f = 0; f < json_array_size(features->list); f++) {
        json_t *properties = properties_of(features, f);
        for (void *item = json_object_iter(properties); item;
             item = json_object_iter_next(properties, item))
            dictionary_add(&layout->keys, text_of(json_object_iter_key(item)));
        have_ids = have_ids && json_object_get(json_array_get(features->list, f), "id");
        read_feature_geometry(features, f, &geometry);
        for (size_t p = 0; p < geometry.point_count; p++)
            layout->box = box_with(layout->box, geometry.points[p]);
    }
    layout->takes_ids = have_ids && !has_key_among(&layout->keys, "id,name");
    geometry_free(&geometry);
}

static char *copy_of(Text text)
{
    Buffer copy = {0};
    buffer_add(&copy, text);
    buffer_string(&copy);
    return copy.bytes;
}

static void name_columns(const Layout *layout, Header *header)
{
    header->names = NEW(char *, layout->keys.count + 2);
    if (layout->takes_ids)
        header->names[header->width++] = copy_of(text_of("id"));
    for (size_t k = 0; k < layout->keys.count; k++)
        header->names[header->width++] = copy_of(text_trim(dictionary_text(&layout->keys, k)));
    header->names[header->width++] =
        copy_of(text_of(has_key_among(&layout->keys, "geometry") ? "new_geometry" : "geometry"));
    if (header->width > COLUMN_LIMIT)
        die("%s: the properties are over the limit of %d columns", header->file, COLUMN_LIMIT);
}

// Lists and objects stay JSON.
static void write_value(const json_t *value, Buffer *cell)
{
    if (json_is_string(value)) {
        buffer_add(cell, text_of(json_string_value(value)));
    } else if (json_is_real(value)) {
        cell->length =
            (size_t)(format_exact(buffer_room(cell, NUMBER_ROOM), json_real_value(value)) -
                     cell->bytes);
    } else if (value && !json_is_null(value)) {
        char *json = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
        buffer_add(cell, text_of(json));
        free(json);
    }
}

static void write_cells(const Layout *layout, size_t feature, Geometry *geometry, Buffer *cells)
{
    if (layout->takes_ids)
        write_value(json_object_get(json_array_get(layout->features.list, feature), "id"), cells++);
    json_t *properties = properties_of(&layout->features, feature);
    for (void *item = json_object_iter(properties); item;
         item = json_object_iter_next(properties, item))
        write_value(json_object_iter_value(item),
                    &cells[dictionary_find(&layout->keys, text_of(json_object_iter_key(item)))]);
    read_feature_geometry(&layout->features, feature, geometry);
    if (geometry->point_count > 0)
        write_wkt(geometry, &cells[layout->keys.count]);
}

Table read_feature_table(Text text, Header header)
{
    Layout layout = {.features = read_features(text, header.file)};
    survey_features(&layout);
    // RFC 7946 knows degrees alone, but other coordinates are written all the same.
    if (!layout.features.srid && fits_degrees(layout.box))
        layout.features.srid = WGS84;
    name_columns(&layout, &header);
    const size_t rows = json_array_size(layout.features.list);
    require_memory((double)rows * (double)header.width * sizeof(Cell), "a table of these features",
                   "drop some properties with ogr2ogr -select");
    Table table = empty_table(header);
    Buffer *cells = NEW(Buffer, header.width);
    Text *fields = NEW(Text, header.width);
    Geometry geometry = {0};
    for (size_t f = 0; f < rows; f++) {
        write_cells(&layout, f, &geometry, cells);
        for (size_t c = 0; c < header.width; c++) {
            fields[c] = buffer_text(&cells[c]);
            cells[c].length = 0;
        }
        table_add_row(&table, fields, header.width, f + 1);
    }
    for (size_t c = 0; c < header.width; c++)
        buffer_free(&cells[c]);
    FREE_ALL(cells, fields);
    geometry_free(&geometry);
    dictionary_free(&layout.keys);
    json_decref(layout.features.list);
    return table;
}
