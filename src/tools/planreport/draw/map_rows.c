#include "map_rows.h"

#include "tools/planreport/arena.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/names.h"
#include "tools/planreport/words.h"

enum { DENSE_ROWS = 30000 };

// Of the detail's grain, so that there is something to zoom in on.
static const double FINE_GRAIN = 0.2;

Placed placed_rows(const Map *map, const size_t *rows, size_t count)
{
    Placed placed = {KEPT(size_t, count), KEPT(Point, count), 0};
    for (const size_t *row = rows; row < rows + count; row++)
        if (!isnan(map->plan->places[*row].x)) {
            placed.rows[placed.count] = *row;
            placed.pixels[placed.count++] = view_point(&map->view, map->plan->places[*row]);
        }
    return placed;
}

void draw_shape(Map *map, const Geometry *shape, const char *classes, const char *hint)
{
    Geometry pixels = *shape;
    pixels.points = NEW(Point, shape->point_count);
    for (size_t p = 0; p < shape->point_count; p++)
        pixels.points[p] = view_point(&map->view, shape->points[p]);
    draw_rings(&map->canvas, &pixels, map->detail->grain * (map->is_half ? 0.5 : FINE_GRAIN),
               classes, hint);
    free(pixels.points);
}

static const char *group_words(const Group *group)
{
    return group ? phrase("Group %s", group->name) : "No group";
}

static const char *row_hint(const Plan *plan, size_t row, const Group *group)
{
    Buffer hint = {0};
    buffer_printf(&hint, "%s\n%s", row_name(plan, row), group_words(group));
    if (plan->start_column != NONE && plan->heir_column != NONE && has_moved(plan, row))
        buffer_printf(&hint, "\nMoves from %s", cell_name(plan->table, row, plan->start_column));
    if (plan->weights && !isnan(plan->weights[row]))
        buffer_printf(&hint, "\nDemand %s", amount(plan->weights[row]));
    if (group && !group->is_of_start && plan->costs)
        buffer_printf(&hint, "\n%s %s", plan->kind == DIVISIONS ? "Cost" : "Distance",
                      amount(plan->costs[row]));
    return kept_string(&hint);
}

void draw_dots(Map *map, const Placed *placed, const char *note, const char *classes)
{
    if (map->stride == 1 && !map->is_half) {
        const char **names = KEPT(const char *, placed->count);
        for (size_t r = 0; r < placed->count; r++)
            names[r] = row_name(map->plan, placed->rows[r]);
        draw_named_dots(&map->canvas, placed->pixels, names, placed->count, note,
                        map->detail->grain * FINE_GRAIN, classes);
        return;
    }
    Segment *dots = KEPT(Segment, placed->count);
    size_t count = 0;
    for (size_t r = 0; r < placed->count; r += map->stride)
        dots[count++] = (Segment){placed->pixels[r], placed->pixels[r]};
    draw_strokes(&map->canvas, dots, count, map->detail->grain, classes);
}

// Over the dots of all rows.
static void draw_moves(Map *map, const Placed *placed)
{
    Placed moved = {KEPT(size_t, placed->count), KEPT(Point, placed->count), 0};
    for (size_t r = 0; r < placed->count; r++)
        if (has_moved(map->plan, placed->rows[r])) {
            moved.rows[moved.count] = placed->rows[r];
            moved.pixels[moved.count++] = placed->pixels[r];
        }
    draw_dots(map, &moved, "", map->part->count > DENSE_ROWS / 4 ? "dots" : "dots fat");
}

void draw_rows(Map *map, const size_t *rows, size_t count, const Group *group, Look look)
{
    const Plan *plan = map->plan;
    const size_t mark = arena_mark();
    const Placed placed = placed_rows(map, rows, count);
    const bool are_dense = map->is_half || map->part->count > DENSE_ROWS;
    if (!map->has_marks)
        draw_dots(map, &placed, group_words(group),
                  plan->shapes ? "unseen"
                  : !group     ? "dots spare"
                  : are_dense  ? "dots thin"
                               : "dots");
    if (!map->has_marks && map->is_half)
        draw_moves(map, &placed);
    for (size_t r = 0; map->has_marks && r < placed.count; r++) {
        const size_t row = placed.rows[r];
        const char *hint = row_hint(plan, row, group);
        const bool has_move = map->is_half && has_moved(plan, row);
        if (plan->shapes && plan->shapes[row].path_count > 0)
            draw_shape(map, &plan->shapes[row], has_move ? "tract moved" : "tract", hint);
        else
            draw_mark(&map->canvas, placed.pixels[r], has_move ? map->radius + 1.5 : map->radius,
                      look,
                      !group                      ? "hollow"
                      : map->is_half && !has_move ? "mark pale"
                                                  : "mark",
                      hint);
        if (map->part->count <= MOST_NAMED_ROWS && !plan->shapes)
            occupy(&map->canvas, box_at(placed.pixels[r], map->radius - 1, map->radius - 1));
    }
    arena_release(mark);
}
