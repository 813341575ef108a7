#include "places.h"

#include "base/dictionary.h"
#include "base/memory.h"
#include "base/message.h"
#include "coordinates.h"
#include "pair_columns.h"
#include "pairs.h"
#include "side_distances.h"
#include "square.h"
#include "table/ids.h"
#include "table/missing.h"
#include "table/r_and_pandas.h"

#include <math.h>

// Up to here no distance overflows, which would pass for "unreachable".
static const double LARGEST_WEIGHT = 1e30;

static Distances weighted_rows(Table *table, const DistanceOptions *options)
{
    Distances distances = {.count = table->rows,
                           .rounding = options->rounding,
                           .is_squared = options->is_squared,
                           .pair_weight = options->pair_weight};
    table_refuse_short_rows(table);
    if (!options->pair_weight)
        return distances;
    const size_t column = required_column(&table->header, "weight");
    distances.weights = needed_amounts(table, column);
    for (size_t row = 0; row < table->rows; row++)
        if (distances.weights[row] > LARGEST_WEIGHT)
            refuse_cell(table, row, column, "is over the limit of 1e30 for a weight");
    return distances;
}

Places given_places(Table *table, const DistanceOptions *options, Matrix matrix)
{
    const Metric *metric = &options->metric;
    if (options->scaling)
        die("%s: the distances are given, so there are no coordinates for --scale",
            table->header.file);
    if (metric->kind || metric->power > 0 || metric->radius > 0 || options->unit)
        warn(
            "%s: the distances are given, so --metric, --power, --unit and --radius change nothing",
            table->header.file);
    Places places = {.distances = weighted_rows(table, options)};
    places.distances.matrix = matrix;
    return places;
}

// The sample standard deviation or the range of these rows' values; 1 if they do not vary.
static double scale_of(const double *values, const size_t *rows, size_t count, Scaling scaling)
{
    double low = INFINITY, high = -INFINITY, sum = 0, squares = 0;
    for (size_t r = 0; r < count; r++) {
        low = MIN(low, values[rows[r]]);
        high = MAX(high, values[rows[r]]);
        sum += values[rows[r]];
    }
    if (!(high > low))
        return 1;
    if (scaling == BY_RANGE)
        return high - low;
    for (size_t r = 0; r < count; r++) {
        const double share = (values[rows[r]] - sum / (double)count) / (high - low);
        squares += share * share;
    }
    return (high - low) * sqrt(squares / (double)(count - 1));
}

static double *find_scales(const Table *table, const Points *points, Scaling scaling)
{
    size_t count = 0, *rows = kept_rows(table, &count);
    double *scales = NEW(double, points->dimensions);
    for (size_t a = 0; a < points->dimensions; a++)
        scales[a] = scale_of(points->coordinates + a * points->count, rows, count, scaling);
    free(rows);
    return scales;
}

static Points on_unit_sphere(Points degrees)
{
    Points points = {degrees.count, 3, NEW(double, 3 * degrees.count)};
    for (size_t row = 0; row < points.count; row++)
        set_place(&points, row, degrees.coordinates[row], degrees.coordinates[points.count + row]);
    free(degrees.coordinates);
    return points;
}

// Turns the coordinates into the points that the metric measures.
static void prepare_points(const Table *table, Places *places)
{
    Points *points = &places->distances.points;
    const MetricKind metric = places->distances.metric.kind;
    for (size_t cell = 0; places->scales && cell < points->dimensions * points->count; cell++) {
        points->coordinates[cell] /= places->scales[cell / points->count];
        if (!(fabs(points->coordinates[cell]) <= LARGEST_INPUT))
            die("%s:%zu: under --scale, a coordinate is over the limit of 1e100",
                table->header.file, table->lines[cell % points->count]);
    }
    if (metric == HAVERSINE)
        *points = on_unit_sphere(*points);
    for (size_t row = 0; metric == COSINE && row < table->rows; row++)
        if (!normalize_point(points, row) && !is_left_out(table, row))
            die("%s:%zu: the coordinates are all zero, and so have no direction for --metric "
                "cosine",
                table->header.file, table->lines[row]);
}

static Places read_matching_points(Table *table, const DistanceOptions *options, const Table *model,
                                   const Axes *model_axes, const Places *first)
{
    Places places = {weighted_rows(table, options),
                     {.kind = first->axes.kind},
                     first->scales ? CLONE(first->scales, model_axes->count) : NULL};
    Axes axes = matching_axes(table, model, model_axes);
    const bool is_in_degrees = first->axes.kind == DEGREES;
    const AxesOptions known = {.metric = is_in_degrees ? HAVERSINE : EUCLIDEAN};
    places.distances.metric = first->distances.metric;
    places.distances.points = needed_coordinates(table, &axes, &known);
    if ((axes.kind == DEGREES) != is_in_degrees ||
        (!is_in_degrees && axes.srid && model_axes->srid && axes.srid != model_axes->srid))
        die("%s: the places are in other coordinates than those of %s; convert one file with "
            "ogr2ogr -t_srs",
            table->header.file, model->header.file);
    prepare_points(table, &places);
    free(axes.columns);
    return places;
}

void read_two_point_sets(Table *first, Table *second, const DistanceOptions *options, Places *from,
                         Places *to)
{
    const AxesOptions stated = {.columns = options->columns, .metric = options->metric.kind};
    Distances distances = weighted_rows(first, options);
    Axes axes = find_axes(first, &stated);
    distances.points = needed_coordinates(first, &axes, &stated);
    distances.metric = settle_metric(options, axes.kind);
    if (options->is_for_net)
        distances.metric.kind = NO_METRIC;
    // The solvers know more of this metric than of a square.
    if (distances.is_squared && distances.metric.kind == EUCLIDEAN && !distances.rounding) {
        distances.metric.kind = SQEUCLIDEAN;
        distances.is_squared = false;
    }
    *from =
        (Places){distances, axes,
                 options->scaling ? find_scales(first, &distances.points, options->scaling) : NULL};
    prepare_points(first, from);
    if (second)
        *to = read_matching_points(second, options, first, &axes, from);
}

// No values if the table has neither form.
static Matrix take_matrix(Table *table, const DistanceOptions *options, const char *by)
{
    Matrix matrix = take_square_matrix(table, options);
    if (matrix.values || !holds_pairs(table))
        return matrix;
    const Header *header = &table->header;
    const size_t rows = table->rows;
    const bool may_be_points = has_candidates(table) && !assigned_name(header, "from"),
               has_ids = has_role(header, "id");
    matrix = take_long_matrix(table, options, by);
    // Trips and orders have two ends too, but not one row for each pair.
    if (may_be_points && (has_ids || 2 * rows < matrix.order * (matrix.order - 1) ||
                          rows > matrix.order * matrix.order))
        warn("%s: the rows are taken for pairs, though they have places too; choose with "
             "--columns, or with -c from=NAME -c to=NAME",
             header->file);
    return matrix;
}

static Places read_side_distances(Table *table, const DistanceOptions *options, const char *by)
{
    Table side = open_side_distances(table, options, by);
    Matrix matrix = take_square_matrix(&side, options);
    if (!matrix.values && !holds_pairs(&side) &&
        side.header.width != count_index_columns(&side) + 3)
        die("%s: --distances needs pairs with from, to and distance, or a matrix with a column for "
            "each row",
            side.header.file);
    if (!matrix.values)
        matrix = take_long_matrix(&side, options, NULL);
    // Two rows may have one id.
    for (size_t place = 0; place < matrix.order; place++) {
        matrix.values[cell_of(&matrix, place, place)] = 0;
        if (matrix.backs)
            matrix.backs[cell_of(&matrix, place, place)] = 0;
    }
    Places places = given_places(table, options, matrix);
    Dictionary ids = distinct_ids(&side, id_column(&side));
    places.distances.places = join_to_side(table, &ids, side.header.file);
    dictionary_free(&ids);
    table_free(&side);
    return places;
}

Places read_places(Table *table, const DistanceOptions *options, const char *by)
{
    if (options->path)
        return read_side_distances(table, options, by);
    const Matrix matrix = options->columns ? (Matrix){0} : take_matrix(table, options, by);
    if (matrix.values)
        return given_places(table, options, matrix);
    Places places;
    read_two_point_sets(table, NULL, options, &places, NULL);
    return places;
}

void drop_left_out_places(Table *table, Places *places)
{
    if (!table->reasons)
        return;
    warn_of_left_out(table);
    size_t count = 0, *rows = kept_rows(table, &count);
    Distances all = places->distances;
    places->distances = distances_subset(&all, rows, count);
    all.matrix = (Matrix){0};
    distances_free(&all);
    free(rows);
    // What is guessed of the ids must not depend on the rows that go.
    id_column(table);
    table_drop_left_out(table);
}

// These own their matrix, even where they are a subset of it.
void places_free(Places *places)
{
    matrix_free(&places->distances.matrix);
    distances_free(&places->distances);
    FREE_ALL(places->scales, places->axes.columns);
}
