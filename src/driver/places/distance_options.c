#include "distance_options.h"

#include "base/message.h"
#include "driver/geometry/feature_table.h"
#include "table/number.h"

// From here up no distance overflows, which would pass for "unreachable".
static const double LEAST_POWER = 0.1;

static const double EARTH_RADIUS_IN_KM = 6371.0088;
static const double KM_PER_UNIT[] = {
    [NO_UNIT] = 1, [KILOMETRES] = 1, [METRES] = 1e-3, [MILES] = 1.609344};

// It may be given once for empty cells, and once for a value.
static void take_no_route(const Option *option, const char *text)
{
    DistanceOptions *options = option->target;
    if (means_no_value(text_of(text))) {
        options->confirms_gaps = true;
        return;
    }
    if (options->no_route && strcmp(options->no_route, text) != 0)
        warn_of_repeat(option, options->no_route, text);
    options->no_route = text;
}

void add_distance_options(Command *command, DistanceOptions *options, InputOptions *input)
{
    input->read_json = read_feature_table;
    const Option table[] = {
        {"columns", 0, "A,B,...", take_string, &options->columns, NULL},
        {"scale", 0, "sd|range", take_choice, &options->scaling, NULL},
        {"distances", 0, "FILE", take_input, &options->path, NULL},
        {"no-route", 0, "V", take_no_route, options, NULL},
        {"metric", 0, "euclidean|sqeuclidean|manhattan|chebyshev|minkowski|cosine|haversine",
         take_choice, &options->metric.kind, NULL},
        {"power", 0, "P", take_positive, &options->metric.power, NULL},
        {"unit", 0, options->has_times ? "km|m|mi|min|s" : "km|m|mi", take_choice, &options->unit,
         NULL},
        {"radius", 0, "R", take_positive, &options->metric.radius, NULL},
        {"round", 0, "nearest|floor", take_choice, &options->rounding, NULL},
        {"squared", 0, NULL, take_flag, &options->is_squared, NULL},
        {"pair-weight", 0, "product|sum", take_choice, &options->pair_weight, NULL},
    };
    command_add(command, table, LENGTH(table));
    command_allow_repeats(command, "no-route");
}

double earth_radius(Unit unit)
{
    ASSERT(unit <= MILES);
    return EARTH_RADIUS_IN_KM / KM_PER_UNIT[unit];
}

const char *unit_name(Unit unit)
{
    return unit == MILES ? "mi" : unit == METRES ? "m" : "km";
}

const char *distance_unit(const Distances *distances, const DistanceOptions *options)
{
    const bool is_known = distances->metric.kind == HAVERSINE && options->metric.radius == 0 &&
                          !options->pair_weight && !options->is_squared;
    return is_known ? unit_name(options->unit) : "";
}

Metric settle_metric(const DistanceOptions *options, AxesKind kind)
{
    Metric metric = options->metric;
    if (!metric.kind)
        metric.kind = kind == DEGREES ? HAVERSINE : EUCLIDEAN;
    if ((metric.kind == MINKOWSKI) != (metric.power > 0))
        die("--metric minkowski and --power go together");
    if (metric.kind == MINKOWSKI && metric.power < LEAST_POWER)
        die("--power: the limit is %g", LEAST_POWER);
    if (metric.kind == HAVERSINE && options->scaling)
        die("--scale is not for places on the Earth; give --metric euclidean, or other --columns");
    if (metric.kind == SQEUCLIDEAN && options->is_squared)
        die("give either --squared or --metric sqeuclidean");
    if (options->no_route || options->confirms_gaps)
        warn("--no-route is for given distances, and changes nothing here");
    if (metric.kind != HAVERSINE && (options->unit || metric.radius > 0))
        warn("--unit and --radius are for latitude and longitude, and change nothing here");
    if (options->unit && metric.radius > 0)
        warn("distances are in the unit of --radius, and --unit changes nothing");
    if (metric.radius == 0)
        metric.radius = earth_radius(options->unit);
    return metric;
}
