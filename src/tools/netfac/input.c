#include "input.h"

#include "base/message.h"
#include "driver/places/coordinates.h"
#include "table/ids.h"
#include "table/numeric.h"
#include "table/stream.h"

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
