#include "cell.h"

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

bool starts_like_geometry(Text text)
{
    return starts_like_wkt(text) || starts_like_wkb(text) || starts_like_geojson(text_trim(text));
}

const char *read_geometry(Text text, Geometry *geometry)
{
    text = text_trim(text);
    geometry_clear(geometry);
    if (text.length == 0 || is_null_word(text))
        return NULL;
    return (starts_like_wkb(text)       ? read_wkb
            : starts_like_geojson(text) ? read_json_geometry
                                        : read_wkt)(text, geometry);
}
