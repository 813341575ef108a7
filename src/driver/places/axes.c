#include "axes.h"

#include "base/memory.h"
#include "driver/geometry/cell.h"
#include "headings.h"
#include "table/ids.h"
#include "table/number.h"
#include "table/numeric.h"
#include "write/format.h"

#include <math.h>

// So many filled cells show what a column holds.
enum { SAMPLE_CELLS = 20 };

#define LATITUDES "latitude,lat,breitengrad,latitud,latitudine,breedtegraad"
#define LONGITUDES "longitude,long,lon,lng,längengrad,laengengrad,longitud,longitudine,lengtegraad"
#define SURE_LONGITUDES "longitude,lon,lng" // "long" is a word of its own
// Most words beside an x mean something else, as in pandas' price_x and price_y.
#define BESIDE_X                                                                                   \
    ",point,pt,coord,coords,coordinate,cord,koord,koordinate,centroid,center,centre,pos,position," \
    "loc,location,geo,geom,map,utm,st,m,km,ft,coordcd"

static const Twins SPHERE = {LATITUDES, LONGITUDES, NULL}, HEIGHT = {"x", "z", BESIDE_X};
static const Twins PLANE[] = {{"x", "y", BESIDE_X},
                              {"easting,rechtswert", "northing,hochwert", NULL}};

Axes two_axes(AxesKind kind, size_t first, size_t second)
{
    const size_t columns[] = {first, second, NONE};
    return (Axes){.kind = kind, .columns = CLONE(columns, LENGTH(columns)), .count = 2};
}

// Whether at least half of the column's first filled cells pass.
static bool mostly_holds(const Table *table, size_t column, bool (*passes)(Text text))
{
    size_t seen = 0, passed = 0;
    for (size_t row = 0; row < table->rows && seen < SAMPLE_CELLS; row++) {
        Scratch scratch;
        const Text text = row_id(table, column, row, &scratch);
        if (text.length > 0 && !is_null_word(text)) {
            seen++;
            passed += passes(text);
        }
    }
    return passed > 0 && 2 * passed >= seen;
}

static bool is_angle(Text text)
{
    Angle angle;
    return (number_parse(text, '.', &angle.degrees) && fabs(angle.degrees) <= 360) ||
           (angle_parse(text, &angle) && fabs(angle.degrees) <= 360);
}

static bool is_beyond_angles(Text text)
{
    return number_form(text) != NOT_A_NUMBER && !is_angle(text);
}

static bool is_pair(Text text)
{
    Angle pair[2];
    return number_form(text) == NOT_A_NUMBER && angle_pair_parse(text, pair);
}

// Dates, sizes and scores are pairs too, but of whole numbers.
static bool is_pair_of_degrees(Text text)
{
    Angle pair[2];
    if (!is_pair(text) || !angle_pair_parse(text, pair))
        return false;
    const double a = fabs(pair[0].degrees), b = fabs(pair[1].degrees);
    return MAX(a, b) <= 180 && MIN(a, b) <= 90 &&
           (pair[0].axis ||
            (memchr(text.bytes, '.', text.length) && (a != floor(a) || b != floor(b))) ||
            (a != floor(a) && b != floor(b)));
}

// In a heading such as "lat, lon" or LongLat.
static AngleAxis order_in_heading(const char *words)
{
    const char *lat = strstr(words, "lat"), *lon = strstr(words, "lon");
    lon = lon ? lon : strstr(words, "lng");
    return !lat || !lon ? EITHER_AXIS : lat < lon ? LATITUDE : LONGITUDE;
}

static bool holds_text(const Table *table, size_t column)
{
    return table->columns[column].words > 0 || table->columns[column].has_codes;
}

static Axes geometry_axes(const Table *table, size_t column)
{
    if (!holds_text(table, column) || !mostly_holds(table, column, starts_like_geometry))
        return (Axes){0};
    Axes axes = two_axes(OPEN_AXES, column, column);
    axes.first_in_cell = LONGITUDE;
    return axes;
}

static Axes pair_axes(const Table *table, const Headings *headings, size_t column, bool is_meant)
{
    const AngleAxis order = order_in_heading(headings->words[column]);
    is_meant = is_meant || order ||
               has_word(headings, column,
                        "location,coordinates,coordinate,coords,position,point,gps,geolocation,xy");
    if (!holds_text(table, column) ||
        !mostly_holds(table, column, is_meant ? is_pair : is_pair_of_degrees))
        return (Axes){0};
    Axes axes = two_axes(order                              ? DEGREES
                         : has_word(headings, column, "xy") ? NAMED_AXES
                                                            : OPEN_AXES,
                         column, column);
    axes.first_in_cell = order;
    return axes;
}

bool are_lat_and_lon(const Table *table, size_t latitude, size_t longitude)
{
    const Header *header = &table->header;
    Headings headings = headings_of(header);
    const bool are_twins = (twin_of(&headings, latitude, &SPHERE) == longitude ||
                            (has_word(&headings, latitude, LATITUDES) &&
                             has_word(&headings, longitude, SURE_LONGITUDES))) &&
                           mostly_holds(table, latitude, is_angle);
    headings_free(&headings);
    return are_twins ||
           (plays_role(header, latitude, "lat") && plays_role(header, longitude, "lon"));
}

Axes axes_in_cells(const Table *table, size_t column)
{
    Axes axes = geometry_axes(table, column);
    if (axes.count > 0)
        return axes;
    Headings headings = headings_of(&table->header);
    axes = pair_axes(table, &headings, column, true);
    headings_free(&headings);
    return axes;
}

typedef struct {
    const Table *table;
    Headings headings;
    bool *is_used; // for each column
    Candidates found;
} Finder;

static void offer(Finder *finder, Axes axes)
{
    bool is_free = axes.count > 0;
    for (size_t a = 0; a < axes.count; a++)
        is_free = is_free && axes.columns[a] != NONE && !finder->is_used[axes.columns[a]];
    if (!is_free) {
        free(axes.columns);
        return;
    }
    for (size_t a = 0; a < axes.count; a++)
        finder->is_used[axes.columns[a]] = true;
    Candidates *found = &finder->found;
    RESERVE(found->items, found->capacity, found->count + 1);
    found->items[found->count++] = axes;
}

// The only column that has one of the words and is still free, or NONE.
static size_t only_with_word(const Finder *finder, const char *words)
{
    size_t found = NONE, count = 0;
    for (size_t c = 0; c < finder->headings.count; c++)
        if (!finder->is_used[c] && has_word(&finder->headings, c, words)) {
            found = c;
            count++;
        }
    return count == 1 ? found : NONE;
}

static bool is_in_radians(const Finder *finder, size_t column)
{
    const char *name = finder->table->header.names[column];
    return has_word(&finder->headings, column, "rad,radian,radians") || strstr(name, "(rad") ||
           strstr(name, "[rad");
}

static void offer_degrees(Finder *finder, size_t latitude, size_t longitude)
{
    if (latitude != NONE && longitude != NONE && latitude != longitude &&
        !is_in_radians(finder, latitude) && mostly_holds(finder->table, latitude, is_angle) &&
        !mostly_holds(finder->table, longitude, is_beyond_angles))
        offer(finder, two_axes(DEGREES, latitude, longitude));
}

static void offer_plane(Finder *finder, size_t x, const Twins *twins)
{
    const Table *table = finder->table;
    const size_t y = twin_of(&finder->headings, x, twins);
    if (y == NONE || !table_is_numeric(table, x) || !table_is_numeric(table, y))
        return;
    Axes axes = two_axes(NAMED_AXES, x, y);
    axes.columns[2] = twin_of(&finder->headings, x, &HEIGHT);
    axes.count += axes.columns[2] != NONE && table_is_numeric(table, axes.columns[2]);
    offer(finder, axes);
}

static void offer_long_headings(Finder *finder)
{
    const size_t width = finder->headings.count;
    for (size_t c = 0; c < width; c++)
        offer_degrees(finder, c, twin_of(&finder->headings, c, &SPHERE));
    // Such as lat_north and lon_east.
    offer_degrees(finder, only_with_word(finder, LATITUDES),
                  only_with_word(finder, SURE_LONGITUDES));
    for (size_t c = 0; c < width; c++)
        for (size_t t = 0; t < LENGTH(PLANE); t++)
            offer_plane(finder, c, &PLANE[t]);
}

static bool is_solvers_center(const char *name)
{
    Text rest = text_of(name);
    text_take_prefix(&rest, "old_");
    return text_is_among(rest, "center_lat,center_lon,center_x,center_y");
}

// After -c lat=, the column `lat` is no latitude, by whatever rule.
static bool is_withdrawn(const Header *header, size_t column)
{
    static const char *const ROLES[] = {"lat", "lon", "x", "y"};
    for (size_t r = 0; r < LENGTH(ROLES); r++)
        if (assigned_name(header, ROLES[r]) && is_name_of_role(header->names[column], ROLES[r]))
            return true;
    return false;
}

// So a table of groups can serve as sites.
static void offer_centers(Finder *finder)
{
    const Header *header = &finder->table->header;
    COPY(finder->is_used, header->taken, header->width);
    offer_degrees(finder, find_column(header, text_of("center_lat")),
                  find_column(header, text_of("center_lon")));
    const size_t x = find_column(header, text_of("center_x"));
    if (finder->found.count == 0 && x != NONE)
        offer_plane(finder, x, PLANE);
}

Candidates find_candidates(const Table *table)
{
    const Header *header = &table->header;
    Finder finder = {
        .table = table, .headings = headings_of(header), .is_used = NEW(bool, header->width)};
    offer(&finder,
          two_axes(DEGREES, first_with_role(header, "lat"), first_with_role(header, "lon")));
    offer(&finder,
          two_axes(NAMED_AXES, first_with_role(header, "x"), first_with_role(header, "y")));

    for (size_t c = 0; c < header->width; c++)
        finder.is_used[c] |=
            header->taken[c] || is_solvers_center(header->names[c]) || is_withdrawn(header, c);
    offer_long_headings(&finder);
    for (size_t c = 0; c < header->width; c++)
        offer(&finder, geometry_axes(table, c));
    for (size_t c = 0; c < header->width; c++)
        offer(&finder, pair_axes(table, &finder.headings, c, false));
    if (finder.found.count == 0 && first_plan_column(header) == header->width)
        offer_centers(&finder);
    headings_free(&finder.headings);
    free(finder.is_used);
    return finder.found;
}

void candidates_free(Candidates *candidates)
{
    for (size_t c = 0; c < candidates->count; c++)
        free(candidates->items[c].columns);
    free(candidates->items);
}

bool has_candidates(const Table *table)
{
    Candidates candidates = find_candidates(table);
    const bool has_any = candidates.count > 0;
    candidates_free(&candidates);
    return has_any;
}

bool take_candidates(Table *table)
{
    Candidates candidates = find_candidates(table);
    for (size_t c = 0; c < candidates.count; c++)
        for (size_t a = 0; a < candidates.items[c].count; a++)
            table->header.taken[candidates.items[c].columns[a]] = true;
    const bool has_any = candidates.count > 0;
    candidates_free(&candidates);
    return has_any;
}

size_t id_beside_places(Table *table)
{
    bool *taken = table->header.taken, *before = CLONE(taken, table->header.width);
    take_candidates(table);
    id_column(table);
    COPY(taken, before, table->header.width);
    free(before);
    return id_column(table);
}
