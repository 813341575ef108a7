#include "place_cells.h"

#include "base/memory.h"
#include "base/message.h"
#include "driver/geometry/cell.h"
#include "geo/geometry.h"
#include "geo/plane.h"

enum { SAMPLE_ROWS = 20 };
static const double SAME_PLACE = 1e-4;

typedef struct {
    Point flat;       // the two numbers in the cell's order, or the geometry's centroid
    Point on_earth;   // another centroid, if the date line may cut the geometry
    bool has_letters; // and then x is the longitude
} CellPlace;

// What the cells so far have shown.
typedef struct {
    Geometry geometry;
    Box box; // of those with no letters
    uint32_t srid;
    bool has_geometry, has_letters, mixes_systems;
} Survey;

static const char *read_shape_cell(Survey *survey, Text text, CellPlace *place)
{
    const Geometry *geometry = &survey->geometry;
    const char *fault = read_geometry(text, &survey->geometry);
    if (fault || geometry->point_count == 0)
        return fault ? fault : "is an empty geometry";
    const Box box = box_of_points(geometry->points, geometry->point_count);
    place->flat = centroid_of(geometry, false);
    place->on_earth = box.high.x - box.low.x > 180 ? centroid_of(geometry, true) : place->flat;
    survey->box = box_with(box_with(survey->box, box.low), box.high);
    survey->has_geometry = true;
    survey->mixes_systems |= geometry->srid && survey->srid && geometry->srid != survey->srid;
    survey->srid = geometry->srid ? geometry->srid : survey->srid;
    return NULL;
}

// Returns what is wrong with the cell, or NULL.
static const char *read_cell(Survey *survey, Text text, CellPlace *place)
{
    *place = (CellPlace){{NAN, NAN}, {NAN, NAN}, false};
    if (starts_like_geometry(text))
        return read_shape_cell(survey, text, place);
    Angle pair[2];
    if (!angle_pair_parse(text, pair))
        return "is not a place";
    const bool is_turned = pair[0].axis == LATITUDE;
    const Point point = {pair[is_turned].degrees, pair[!is_turned].degrees};
    *place = (CellPlace){point, point, pair[0].axis != EITHER_AXIS};
    survey->has_letters |= place->has_letters;
    survey->box = place->has_letters ? survey->box : box_with(survey->box, point);
    return NULL;
}

static void settle_geometries(const Header *header, const Survey *survey,
                              const AxesOptions *options, Axes *axes)
{
    const char *name = header->names[*axes->columns];
    const bool fits = fits_degrees(survey->box);
    const MetricKind metric = options->metric;
    if (survey->srid == WGS84 || (is_geographic(survey->srid) && fits) || metric == HAVERSINE)
        axes->kind = DEGREES;
    else
        axes->kind = fits && !survey->srid && !metric ? DEGREES : NAMED_AXES;
    if (axes->kind == DEGREES && !survey->srid && !metric)
        warn("%s: column \"%s\" states no coordinate system, and is taken for degrees; %s",
             header->file, name,
             options->has_no_haversine
                 ? "-c lonlat=NAME confirms that, and -c xy=NAME takes it as flat"
                 : "--metric haversine confirms that, and --metric euclidean takes it as flat");
}

static void settle_pairs(const Header *header, const Survey *survey, const AxesOptions *options,
                         Axes *axes)
{
    const bool may_lead_lon = fits_degrees(survey->box),
               may_lead_lat = fits_degrees(swapped_box(survey->box));
    const bool is_flat = options->metric && options->metric != HAVERSINE && !survey->has_letters;
    axes->kind =
        !is_flat && (may_lead_lat || may_lead_lon || options->metric) ? DEGREES : NAMED_AXES;
    axes->first_in_cell = may_lead_lat ? LATITUDE : LONGITUDE;
    if (axes->kind == DEGREES && may_lead_lat && may_lead_lon && isfinite(survey->box.low.x))
        warn("%s: column \"%s\" is taken for a latitude and then a longitude; -c %slatlon=NAME "
             "confirms that, and lonlat or xy%s are the other ways",
             header->file, header->names[*axes->columns], header->side,
             options->has_no_haversine ? "" : " (or --metric euclidean)");
}

void read_place_cells(const Table *table, Axes *axes, const AxesOptions *options, Misses *misses,
                      double *values)
{
    const size_t column = *axes->columns, rows = table->rows;
    CellPlace *places = NEW(CellPlace, rows);
    Survey survey = {.box = EMPTY_BOX};
    for (size_t row = 0; row < rows; row++) {
        const char *fault =
            read_cell(&survey, table_text(table, row, column, &(Scratch){0}), &places[row]);
        if (fault && misses)
            miss_cell(misses, row, column, fault);
        if (survey.mixes_systems)
            refuse_cell(table, row, column, "is in another coordinate system than the rows before");
    }
    if (starts_like_geometry(text_of(table->header.names[column])))
        warn("%s: the header looks like a row of data; if it is, give --no-header",
             table->header.file);
    if (axes->kind == OPEN_AXES)
        (survey.has_geometry ? settle_geometries : settle_pairs)(&table->header, &survey, options,
                                                                 axes);
    axes->srid = survey.srid;
    for (size_t row = 0; row < rows; row++) {
        const bool is_turned =
            axes->kind == DEGREES && (axes->first_in_cell == LONGITUDE || places[row].has_letters);
        const Point place = is_turned ? places[row].on_earth : places[row].flat;
        values[row] = is_turned ? place.y : place.x;
        values[rows + row] = is_turned ? place.x : place.y;
    }
    geometry_free(&survey.geometry);
    free(places);
}

static double number_or_angle(const Table *table, size_t row, size_t column)
{
    Angle angle;
    return angle_parse(table_text(table, row, column, &(Scratch){0}), &angle) ? angle.degrees : NAN;
}

// The lesser number is its x.
static Point unordered_place(const Table *table, const Axes *axes, size_t row, Survey *survey)
{
    CellPlace place;
    if (is_in_one_cell(axes))
        read_cell(survey, table_text(table, row, *axes->columns, &(Scratch){0}), &place);
    else
        place.flat = (Point){number_or_angle(table, row, axes->columns[0]),
                             number_or_angle(table, row, axes->columns[1])};
    return place.flat.x > place.flat.y ? (Point){place.flat.y, place.flat.x} : place.flat;
}

bool seem_same_places(const Table *table, const Axes *first, const Axes *second)
{
    // Flat x and y beside the same numbers as degrees give other distances.
    bool are_same = first->kind != NAMED_AXES || second->kind != DEGREES;
    Survey survey = {.box = EMPTY_BOX};
    for (size_t row = 0; row < MIN(table->rows, SAMPLE_ROWS) && are_same; row++) {
        const Point own = unordered_place(table, first, row, &survey),
                    other = unordered_place(table, second, row, &survey);
        are_same =
            isnan(other.x + other.y) || length_of(minus(own, other), MANHATTAN) <= SAME_PLACE;
    }
    geometry_free(&survey.geometry);
    return are_same;
}
