#include "shapes.h"

#include "base/message.h"
#include "driver/geometry/cell.h"
#include "geo/dissolve.h"
#include "tools/planreport/arena.h"

static Geometry kept_geometry(Geometry geometry)
{
    keep(geometry.points);
    keep(geometry.paths);
    return geometry;
}

static size_t shape_column(const Plan *plan)
{
    const Table *table = plan->table;
    if (is_in_one_cell(&plan->axes))
        return holds_polygons(table, *plan->axes.columns) ? *plan->axes.columns : NONE;
    for (size_t c = 0; c < table->header.width; c++)
        if (holds_polygons(table, c))
            return c;
    return NONE;
}

void read_shapes(Plan *plan)
{
    Table *table = plan->table;
    const size_t column = plan->places ? shape_column(plan) : NONE;
    if (column == NONE)
        return;
    table->header.taken[column] = true;
    Geometry *shapes = KEPT(Geometry, table->rows);
    size_t faults = 0, strays = 0;
    for (size_t row = 0; row < table->rows; row++) {
        Geometry shape = {0};
        const bool is_faulty = read_geometry(table_text(table, row, column, &(Scratch){0}), &shape);
        shapes[row] = kept_geometry(shape);
        shapes[row].path_count = is_faulty ? 0 : shape.path_count;
        faults += is_faulty;
        const Box box = box_of_points(shape.points, shape.point_count);
        strays += shape.point_count > 0 &&
                  length_of(gap_to(box, plan->places[row]), EUCLIDEAN) > size_of_box(box);
    }
    if (2 * strays > table->rows) {
        warn("%s: the polygons of \"%s\" are not drawn, as they are far from their rows' places; "
             "choose them with --columns",
             table->header.file, table->header.names[column]);
        return;
    }
    if (faults > 0)
        warn("%s: in %zu row%s, \"%s\" has no geometry that can be drawn", table->header.file,
             faults, plural(faults), table->header.names[column]);
    plan->shapes = shapes;
    plan->shape_column = column;
}

Geometry district_of(const Plan *plan, const size_t *rows, size_t count)
{
    return kept_geometry(dissolve(plan->shapes, rows, count));
}
