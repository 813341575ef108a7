#include "input.h"

#include "base/message.h"
#include "driver/nets/mismatch.h"
#include "driver/nets/osm.h"
#include "driver/places/coordinates.h"
#include "table/ids.h"
#include "table/numeric.h"
#include "table/stream.h"

static const double TOLERATED_STRETCH = 1e-3;

// A height is left out.
static Axes customer_axes(Table *table, const AxesOptions *options)
{
    Axes axes = find_axes(table, options);
    if (axes.kind == PLAIN_AXES && axes.count != 2) {
        Buffer names = {0};
        die("%s: customers need two coordinates, not %s; name them with --columns X,Y",
            table->header.file, list_columns(&table->header, axes.columns, axes.count, &names));
    }
    axes.count = 2;
    return axes;
}

void read_customers(Request *request, Table *table, const char *columns, const char *by)
{
    table_refuse_short_rows(table);
    optional_column(&table->header, "demand");
    const AxesOptions options = {.columns = columns, .has_no_haversine = true};
    Axes axes = customer_axes(table, &options);
    const Points points = needed_coordinates(table, &axes, &options);
    const bool is_in_degrees = axes.kind == DEGREES;
    request->frame.is_in_degrees = is_in_degrees;
    request->customers = NEW(Point, table->rows);
    for (size_t row = 0; row < table->rows; row++) {
        const Point point = point_among(&points, row);
        request->customers[row] = is_in_degrees ? (Point){point.y, point.x} : point;
    }
    center_frame(&request->frame, request->customers, table->rows);
    request->demands = read_demands(table);
    warn_of_no_demand(&request->demands, unused_number_column(table));
    warn_of_repeated_ids(table, by);
    free(points.coordinates);
    request->axes = axes;
}

static void replace_amounts(Amounts *amounts, Table *table, const char *role, double otherwise)
{
    double *values = optional_amounts(table, role, amount_for(amounts, 0, otherwise));
    free(amounts->values);
    *amounts = (Amounts){values, table->rows, NULL};
}

void read_facilities(Request *request, const char *path, const InputOptions *options)
{
    Table table = table_read_list(path, options, "facilities.", "facilities");
    replace_amounts(&request->capacities, &table, "capacity", INFINITY);
    replace_amounts(&request->fees, &table, "cost", 0);
    if (take_candidates(&table))
        warn("%s: the facilities' places are ignored, as netfac chooses them; for fixed places, "
             "use capclust --sites",
             table.header.file);
    request->facility_ids = distinct_ids(&table, id_column(&table));
    warn_of_no_capacity_or_cost(&table);
    table_free(&table);
}

static void tell_stretch(const Frame *frame, const Point *customers, size_t count)
{
    double stretch = 0;
    for (size_t c = 0; c < count; c++)
        stretch = fmax(stretch, stretch_at(frame, customers[c]));
    if (stretch > TOLERATED_STRETCH)
        warn("the area is too wide for one flat map: at its edge, distances are up to %.3g%% too "
             "long; give each region a run of its own",
             100 * stretch);
    else
        inform("the projection makes distances among the customers at most %.2g%% too long",
               100 * stretch);
}

void read_net(Request *request, const char *path, Travel travel, const Table *table)
{
    Frame *frame = &request->frame;
    if (travel && !is_osm_file(path))
        warn("--travel is for a net from OpenStreetMap, and changes nothing here");
    request->roads =
        read_roads(path, table->header.options, (NetUse){.travel = travel ? travel : BY_CAR});
    frame->never_wraps = request->roads.never_wraps;
    check_coordinates(frame, request->customers, table->rows, table->header.file, "customers",
                      &request->roads);
    if (frame->is_in_degrees)
        tell_stretch(frame, request->customers, table->rows);
    request->net = lay_net(frame, &request->roads, &request->pieces);
}
