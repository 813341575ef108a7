#include "cell.h"

#include "base/options.h"
#include "geojson.h"
#include "table/number.h"
#include "wkb.h"
#include "wkt.h"

static bool starts_like_geojson(Text text)
{
    static const char KEY[] = "\"coordinates\"";
    return text.length > 0 && *text.bytes == '{' &&
           memmem(text.bytes, text.length, KEY, strlen(KEY));
}

// The package sf writes c(7, 50).
static bool r_point_parse(Text text, Point *point)
{
    Text x;
    return text_take_prefix(&text, "c(") && text_take_suffix(&text, ")") &&
           text_next_item(&text, ',', &x) && text.bytes && plain_number_parse(x, &point->x) &&
           plain_number_parse(text, &point->y);
}

bool starts_like_geometry(Text text)
{
    return starts_like_wkt(text) || starts_like_wkb(text) || starts_like_geojson(text_trim(text)) ||
           r_point_parse(text_trim(text), &(Point){0});
}

const char *read_geometry(Text text, Geometry *geometry)
{
    text = text_trim(text);
    geometry_clear(geometry);
    if (text.length == 0 || is_null_word(text))
        return NULL;
    Point point;
    if (r_point_parse(text, &point)) {
        begin_shape(geometry, POINT, POINT_PATH);
        add_point(geometry, point);
        return NULL;
    }
    return (starts_like_wkb(text)       ? read_wkb
            : starts_like_geojson(text) ? read_json_geometry
                                        : read_wkt)(text, geometry);
}

bool holds_polygons(const Table *table, size_t column)
{
    size_t row = 0;
    while (row + 1 < table->rows && table_is_blank(table, row, column))
        row++;
    Geometry geometry = {0};
    Scratch scratch;
    const Text text = table_text(table, row, column, &scratch);
    bool has_ring = false;
    for (size_t p = starts_like_geometry(text) && !read_geometry(text, &geometry)
                        ? geometry.path_count
                        : 0;
         p-- > 0;)
        has_ring |= geometry.paths[p].kind == OUTER_RING;
    geometry_free(&geometry);
    return has_ring;
}
