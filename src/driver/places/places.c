#include "places.h"

#include "base/message.h"
#include "coordinates.h"
#include "pairs.h"
#include "square.h"

// Within these limits no distance overflows, which would pass for "unreachable".
static const double LEAST_POWER = 0.1, LARGEST_WEIGHT = 1e30;

static const double EARTH_RADIUS_IN_KM = 6371.0088;
static const double KM_PER_UNIT[] = {
    [NO_UNIT] = 1, [KILOMETRES] = 1, [METRES] = 1e-3, [MILES] = 1.609344};

double earth_radius(Unit unit)
{
    return EARTH_RADIUS_IN_KM / KM_PER_UNIT[unit];
}

const char *unit_name(Unit unit)
{
    return unit == MILES ? "mi" : unit == METRES ? "m" : "km";
}

const char *distance_unit(const Distances *distances, const DistanceOptions *options)
{
    const bool is_known =
        distances->metric.kind == HAVERSINE && options->metric.radius == 0 && !options->pair_weight;
    return is_known ? unit_name(options->unit) : "";
}

void add_distance_options(Command *command, DistanceOptions *options)
{
    const Option table[] = {
        {"columns", 0, "A,B,...", take_string, &options->columns, NULL},
        {"metric", 0, "euclidean|sqeuclidean|manhattan|chebyshev|minkowski|cosine|haversine",
         take_choice, &options->metric.kind, NULL},
        {"power", 0, "P", take_positive, &options->metric.power, NULL},
        {"unit", 0, "km|m|mi", take_choice, &options->unit, NULL},
        {"radius", 0, "R", take_positive, &options->metric.radius, NULL},
        {"round", 0, "nearest|floor", take_choice, &options->rounding, NULL},
        {"pair-weight", 0, "product|sum", take_choice, &options->pair_weight, NULL},
    };
    command_add(command, table, LENGTH(table));
}

static Metric settle_metric(const DistanceOptions *options, const Axes *axes)
{
    Metric metric = options->metric;
    if (!metric.kind)
        metric.kind = axes->kind == DEGREES ? HAVERSINE : EUCLIDEAN;
    if ((metric.kind == MINKOWSKI) != (metric.power > 0))
        die("--metric minkowski and --power go together");
    if (metric.kind == MINKOWSKI && metric.power < LEAST_POWER)
        die("--power: the limit is %g", LEAST_POWER);
    if (metric.kind != HAVERSINE && (options->unit || metric.radius > 0))
        warn("--unit and --radius are for latitude and longitude, and change nothing here");
    if (options->unit && metric.radius > 0)
        warn("distances are in the unit of --radius, and --unit changes nothing");
    if (metric.radius == 0)
        metric.radius = earth_radius(options->unit);
    return metric;
}

static Distances weighted_rows(Table *table, const DistanceOptions *options)
{
    Distances distances = {
        .count = table->rows, .rounding = options->rounding, .pair_weight = options->pair_weight};
    table_refuse_short_rows(table);
    if (!options->pair_weight)
        return distances;
    const size_t column = required_column(&table->header, "weight");
    distances.weights = table_amounts(table, column);
    for (size_t row = 0; row < table->rows; row++)
        if (distances.weights[row] > LARGEST_WEIGHT)
            refuse_cell(table, row, column, "is over the limit of 1e30 for a weight");
    return distances;
}

Distances given_distances(Table *table, const DistanceOptions *options, Matrix matrix)
{
    const Metric *metric = &options->metric;
    if (metric->kind || metric->power > 0 || metric->radius > 0 || options->unit)
        warn(
            "%s: the distances are given, so --metric, --power, --unit and --radius change nothing",
            table->header.file);
    Distances distances = weighted_rows(table, options);
    distances.matrix = matrix;
    return distances;
}

void read_two_point_sets(Table *first, Table *second, const DistanceOptions *options,
                         Distances *from, Distances *to)
{
    *from = weighted_rows(first, options);
    const Axes axes = find_axes(first, options->columns, options->metric.kind);
    from->metric = settle_metric(options, &axes);
    from->points = read_points(first, &axes, from->metric.kind);
    if (second) {
        *to = weighted_rows(second, options);
        const Axes second_axes = matching_axes(second, first, &axes);
        to->metric = from->metric;
        to->points = read_points(second, &second_axes, to->metric.kind);
        free(second_axes.columns);
    }
    free(axes.columns);
}

Distances read_distances(Table *table, const DistanceOptions *options, const char *by)
{
    Matrix matrix = {0};
    if (!options->columns)
        matrix = take_square_matrix(table);
    if (!options->columns && !matrix.values && holds_pairs(table))
        matrix = take_long_matrix(table, by);
    if (matrix.values)
        return given_distances(table, options, matrix);
    Distances distances;
    read_two_point_sets(table, NULL, options, &distances, NULL);
    return distances;
}
