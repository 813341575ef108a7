#include "doubts.h"

#include "base/message.h"
#include "geo/geometry.h"
#include "geo/plane.h"
#include "table/table.h"

// Hardly anyone plans beyond these latitudes, where swapped places in the Americas and India lie.
static const double SOUTHMOST = -57, NORTHMOST = 72;
// No land is nearer to 0,0 in degrees, and no town in a national grid.
static const double NEAREST_LAND = 4, NEAREST_TOWN = 1e4;

static void doubt_latitudes(const Table *table, const Points *points)
{
    size_t polar = 0;
    for (size_t row = 0; row < table->rows; row++) {
        const double latitude = points->coordinates[row],
                     longitude = points->coordinates[table->rows + row];
        if (longitude < SOUTHMOST || longitude > NORTHMOST)
            return;
        polar += latitude < SOUTHMOST || latitude > NORTHMOST;
    }
    if (2 * polar > table->rows)
        warn("%s: most places are near a pole; are latitude and longitude swapped?",
             table->header.file);
}

void check_degrees(const Table *table, const Axes *axes, const Points *points)
{
    for (size_t row = 0; row < table->rows; row++) {
        const double latitude = fabs(points->coordinates[row]),
                     longitude = fabs(points->coordinates[table->rows + row]);
        if (latitude > 90)
            refuse_cell(table, row, axes->columns[0],
                        latitude <= 180 && longitude <= 90
                            ? "is no latitude; are latitude and longitude swapped?"
                            : "is no latitude, which lies from -90 to 90");
        if (longitude > 360)
            refuse_cell(table, row, axes->columns[1],
                        "is no longitude, which lies from -360 to 360");
    }
    doubt_latitudes(table, points);
}

typedef struct {
    size_t zeros, first_zero; // rows at 0,0
    // Of the others.
    size_t others, fine; // with more than two decimals
    Box box;
    double nearest; // to 0,0
} Spread;

static Spread spread_of(const Points *points)
{
    Spread spread = {.box = EMPTY_BOX, .nearest = INFINITY};
    for (size_t row = points->count; row-- > 0;) {
        const Point point = point_among(points, row);
        if (point.x == 0 && point.y == 0) {
            spread.zeros++;
            spread.first_zero = row;
        } else if (!isnan(point.x + point.y)) {
            spread.others++;
            spread.fine += fabs(100 * point.x - rint(100 * point.x)) > 1e-6;
            spread.box = box_with(spread.box, point);
            spread.nearest = MIN(spread.nearest, dot(point, point));
        }
    }
    spread.nearest = sqrt(spread.nearest);
    return spread;
}

// Flat coordinates in the range of degrees mostly start near zero, or are whole.
static bool looks_like_degrees(const Spread *spread)
{
    return fits_degrees(spread->box) && 2 * spread->fine > spread->others &&
           spread->nearest > MAX(NEAREST_LAND, size_of_box(spread->box));
}

void doubt_places(const Table *table, const Axes *axes, const AxesOptions *options,
                  const Points *points)
{
    const Spread spread = spread_of(points);
    if (spread.others < 2)
        return;
    const bool is_origin_far =
        axes->kind == DEGREES ? spread.nearest > NEAREST_LAND
                              : looks_like_degrees(&spread) ||
                                    spread.nearest > MAX(NEAREST_TOWN, size_of_box(spread.box));
    if (spread.zeros > 0 && is_origin_far)
        warn("%s:%zu: %zu row%s at 0,0, far from all others; if the geocoding failed, empty the "
             "coordinates and give --missing skip",
             table->header.file, table->lines[spread.first_zero], spread.zeros,
             spread.zeros == 1 ? " is" : "s are");
    if (axes->kind == NAMED_AXES && (!is_in_one_cell(axes) || axes->srid) && !options->metric &&
        !options->has_no_haversine && looks_like_degrees(&spread))
        warn("%s: x and y look like degrees, but count as flat; choose with --metric haversine or "
             "--metric euclidean",
             table->header.file);
}
