#include "map.h"

#include "hull.h"
#include "map_rows.h"
#include "sites.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/objective.h"
#include "tools/planreport/read/places.h"
#include "tools/planreport/read/shapes.h"
#include "tools/planreport/words.h"

enum { MOST_SPOKES = 1500, MOST_BADGES = 200, DOTS_PER_MARK = 30 };

// The same before and after.
static View view_of_part(const Plan *plan, const Part *part, double width)
{
    const Part *const sides[] = {part, part->start ? part->start : part};
    size_t count = 0, room = 1 + part->count + part->group_count + sides[1]->group_count;
    for (size_t r = 0; plan->shapes && r < part->count; r++)
        room += plan->shapes[part->rows[r]].point_count;
    Point *shown = NEW(Point, room);
    for (const size_t *row = part->rows; row < part->rows + part->count; row++) {
        if (!isnan(plan->places[*row].x))
            shown[count++] = plan->places[*row];
        for (size_t p = 0; plan->shapes && p < plan->shapes[*row].point_count; p++)
            shown[count++] = plan->shapes[*row].points[p];
    }
    for (size_t s = 0; s < (part->start ? 2U : 1U); s++)
        for (size_t g = 0; g < sides[s]->group_count; g++)
            count += find_center(plan, &sides[s]->groups[g], &shown[count]);
    const View view = view_of(shown, MAX(count, 1), plan->is_in_degrees, width);
    free(shown);
    return view;
}

static Map new_map(const Scene *scene, const Detail *detail)
{
    const Part *part = scene->kind == MAP_BEFORE ? scene->part->start : scene->part;
    const bool is_half = scene->kind == MAP_BEFORE || scene->kind == MAP_AFTER;
    const size_t marks = is_half ? 1 + detail->marks / 4 : detail->marks;
    Map map = {.scene = scene,
               .plan = scene->plan,
               .part = part,
               .detail = detail,
               .view = view_of_part(scene->plan, scene->part, is_half ? HALF_WIDTH : PICTURE_WIDTH),
               .standings = standings_of(scene->plan, scene->part),
               .centers = KEPT(Point, part->group_count),
               .radius =
                   CLAMP((is_half ? 35 : 60) / sqrt((double)part->count), is_half ? 1.5 : 2, 4.5),
               .stride = 1 + part->count / (DOTS_PER_MARK * marks),
               .is_half = is_half,
               .has_marks = part->count <= marks};
    for (size_t g = 0; g < part->group_count; g++) {
        Point center;
        const bool is_known = find_center(map.plan, &part->groups[g], &center);
        map.centers[g] = is_known ? view_point(&map.view, center) : (Point){NAN, NAN};
        map.has_centers = map.has_centers || is_known;
    }
    map.canvas = new_canvas(map.view.width, map.view.height);
    return map;
}

static void draw_roads(Map *map, const Roads *roads)
{
    const Box frame = {{0, 0}, {map->view.width, map->view.height}};
    Segment *strokes = KEPT(Segment, roads->count);
    size_t count = 0;
    for (const Segment *road = roads->segments; road < roads->segments + roads->count; road++) {
        strokes[count] =
            (Segment){view_point(&map->view, road->from), view_point(&map->view, road->to)};
        count += length_of(gap_between(frame, box_around(strokes[count])), MANHATTAN) == 0;
    }
    const bool are_many = count > map->detail->marks;
    draw_strokes(&map->canvas, strokes, count, are_many ? map->detail->grain : 0.5,
                 are_many || map->is_half ? "road thin" : "road");
}

static void draw_area(Map *map, size_t g)
{
    const Group *group = &map->part->groups[g];
    if (map->plan->shapes) {
        const Geometry district = district_of(map->plan, group->rows, group->count);
        draw_shape(map, &district, "district", NULL);
        return;
    }
    const Placed placed = placed_rows(map, group->rows, group->count);
    size_t corners = 0;
    const size_t *hull = placed.count ? convex_hull(placed.pixels, placed.count, &corners) : NULL;
    Point *outline = KEPT(Point, corners);
    for (size_t c = 0; c < corners; c++)
        outline[c] = placed.pixels[hull[c]];
    const Box box = box_of_points(outline, corners);
    // A group on both edges of the world would cover all that lies between.
    if (map->view.projection == WORLD && box.high.x - box.low.x > 1.5 * M_PI * map->view.scale)
        return;
    draw_path(&map->canvas, outline, corners, true, "hull");
    if (isnan(map->centers[g].x) || map->is_half ||
        map->part->count > MIN(MOST_SPOKES, map->detail->marks))
        return;
    Segment *spokes = KEPT(Segment, placed.count);
    for (size_t r = 0; r < placed.count; r++)
        spokes[r] = (Segment){map->centers[g], placed.pixels[r]};
    draw_strokes(&map->canvas, spokes, placed.count, 0.5, "spoke");
}

// Of a district, the row nearest to its mean, which may itself lie outside.
static Point middle_of_group(const Map *map, const Group *group)
{
    const Placed placed = placed_rows(map, group->rows, group->count);
    Point mean = {0, 0}, nearest = {INFINITY, INFINITY};
    for (size_t r = 0; r < placed.count; r++)
        mean = (Point){mean.x + placed.pixels[r].x / (double)placed.count,
                       mean.y + placed.pixels[r].y / (double)placed.count};
    for (size_t r = 0; r < placed.count; r++)
        if (length_of(minus(placed.pixels[r], mean), EUCLIDEAN) <
            length_of(minus(nearest, mean), EUCLIDEAN))
            nearest = placed.pixels[r];
    return map->plan->shapes || placed.count == 0 ? nearest : mean;
}

// The group's name: beside its centre, or else amid its rows.
static void draw_badge(Map *map, size_t g)
{
    const Group *group = &map->part->groups[g];
    const char *name = shortened(group->name, map->is_half ? 14 : 18);
    const double height = map->is_half ? 15 : 20;
    const Point size = {fmax(text_width(name) * (map->is_half ? 0.92 : 1.12) + height / 2, height),
                        height},
                at = isnan(map->centers[g].x) ? middle_of_group(map, group) : map->centers[g];
    Point middle = at;
    bool has_room = is_free(&map->canvas, box_at(at, size.x / 2, size.y / 2));
    for (int distance = 6; !has_room && distance < 30; distance += 7)
        has_room = place_beside(&map->canvas, at, distance, size, &middle);
    if (isinf(at.x) ||
        (!has_room && (map->is_half || map->part->group_count > 3 * (size_t)COLOURS)))
        return;
    middle =
        has_room ? middle : (Point){CLAMP(at.x, size.x / 2, map->view.width - size.x / 2), at.y};
    occupy(&map->canvas, box_at(middle, size.x / 2, size.y / 2));
    begin_pinned(&map->canvas, at);
    draw_box(&map->canvas, box_at(middle, size.x / 2, size.y / 2),
             map->is_half ? "badge thin" : "badge");
    draw_text(&map->canvas, middle, map->is_half ? "small mid" : "bold mid", name);
    end_group(&map->canvas);
}

static void name_rows(Map *map)
{
    const Part *part = map->part;
    bool *is_median = KEPT(bool, map->plan->table->rows);
    for (size_t g = 0; g < part->group_count; g++)
        if (median_of(map->plan, &part->groups[g]) != NONE)
            is_median[median_of(map->plan, &part->groups[g])] = true;
    const Placed placed = placed_rows(map, part->rows, part->count);
    for (int is_rest = 0; is_rest < 2; is_rest++)
        for (size_t r = 0; r < placed.count; r++)
            if (is_median[placed.rows[r]] != is_rest)
                draw_label(&map->canvas, placed.pixels[r], is_rest ? map->radius : 7,
                           is_rest ? "small" : "small bold",
                           shortened(row_name(map->plan, placed.rows[r]), 24));
}

// For groups that are too many to tell apart: all of one look are drawn as one.
static void draw_crowd(Map *map)
{
    const Part *part = map->part;
    size_t *rows = KEPT(size_t, part->count);
    for (Look look = 0; look < COLOURS; look++) {
        size_t count = 0;
        for (size_t g = 0; g < part->group_count; g++)
            for (size_t r = 0; map->scene->looks[g] == look && r < part->groups[g].count; r++)
                rows[count++] = part->groups[g].rows[r];
        const Placed placed = placed_rows(map, rows, count);
        begin_group(&map->canvas, look, NULL);
        if (map->plan->shapes) {
            const Geometry districts = district_of(map->plan, rows, count);
            draw_shape(map, &districts, "district", NULL);
        }
        draw_dots(map, &placed, "", map->plan->shapes ? "unseen" : "dots thin");
        end_group(&map->canvas);
    }
}

typedef enum { AREAS, ROWS, CENTERS, BADGES } Layer;

// Each layer has all groups, so that no group's outline hides another's rows or name.
static void draw_layer(Map *map, Layer layer)
{
    const Part *part = map->part;
    const Scene *scene = map->scene;
    const bool are_many = part->group_count > MOST_BADGES;
    for (size_t g = 0; g < part->group_count && !(layer == BADGES && are_many); g++) {
        const Group *group = &part->groups[g];
        if (layer == CENTERS && isnan(map->centers[g].x))
            continue;
        begin_group(&map->canvas, scene->looks[g], layer == ROWS ? NULL : scene->hints[g]);
        switch (layer) {
        case AREAS: draw_area(map, g); break;
        case ROWS: draw_rows(map, group->rows, group->count, group, scene->looks[g]); break;
        case CENTERS:
            draw_center(&map->canvas, map->centers[g],
                        are_many       ? 2.5
                        : map->is_half ? 4.5
                                       : 6,
                        group->is_of_start ? KEPT_SITE : map->standings.of_groups[g], NULL);
            break;
        default: draw_badge(map, g);
        }
        end_group(&map->canvas);
    }
}

static void draw_left_out(Map *map)
{
    const Part *part = map->part;
    begin_group(&map->canvas, COLOURS - 1, NULL);
    if (map->plan->shapes) {
        const Geometry rest = district_of(map->plan, part->out_rows, part->left_out);
        draw_shape(map, &rest, "district out", NULL);
    }
    draw_rows(map, part->out_rows, part->left_out, NULL, 0);
    end_group(&map->canvas);
}

static const char *caption_of(const Map *map)
{
    const Plan *plan = map->plan;
    const Part *part = map->part;
    if (map->scene->kind == MAP_BEFORE)
        return "Each group has the same colour in both maps.";
    if (map->scene->kind == MAP_AFTER)
        return plan->shapes && map->has_marks ? "The darker areas move."
                                              : "The rows with the larger marks move.";
    Buffer caption = {0};
    buffer_printf(&caption, "%s",
                  part->group_count > map->detail->marks ? "There are too many groups to outline."
                  : plan->shapes                         ? "Each filled area is a group."
                                                         : "Each outline is a group.");
    if (map->stride > 1 && !plan->shapes)
        buffer_printf(&caption, " One row in %zu has a dot.", map->stride);
    if (map->has_centers && map->standings.counts[OPEN_SITE] > 0)
        buffer_printf(&caption, " Rings are the %s.",
                      plan->kind == FACILITIES ? "facilities" : "centres");
    if (plan->roads)
        buffer_printf(&caption, " Grey lines are the net%s.",
                      plan->roads->credit ? phrase(" (%s)", plan->roads->credit) : "");
    if (placed_rows(map, part->out_rows, part->left_out).count > 0)
        buffer_printf(&caption, " %s are %s.",
                      plan->shapes     ? "Pale areas"
                      : map->has_marks ? "Hollow marks"
                                       : "Grey dots",
                      is_cover(plan) ? "not reached" : "left out");
    if (map->view.projection == WORLD)
        buffer_printf(&caption, " East and west are stretched toward the poles.");
    return kept_string(&caption);
}

// Times, and distances along roads, do not tell what flat coordinates are in.
static const char *scale_unit(const Plan *plan)
{
    const bool is_other =
        column_named(plan->table, "off_road") != NONE ||
        (plan->unit && text_is_among(text_of(plan->unit), "s,sec,seconds,min,minutes,h,hours"));
    return is_other && !plan->is_in_degrees ? NULL : plan->unit;
}

static void draw_frame(Map *map)
{
    Canvas *canvas = &map->canvas;
    draw_box(canvas, (Box){{0.5, 0.5}, {canvas->width - 0.5, canvas->height - 0.5}}, "ground");
    if (!map->is_half)
        draw_graticule(canvas, &map->view);
    if (map->plan->roads)
        draw_roads(map, map->plan->roads);
    if (map->is_half) {
        draw_text(canvas, (Point){12, 16}, "bold large halo",
                  map->scene->kind == MAP_BEFORE ? "Before" : "After");
        occupy(canvas, (Box){{0, 0}, {64, 26}});
    }
    if (map->scene->kind != PROJECTION)
        draw_scale_bar(canvas, &map->view, scale_unit(map->plan));
    if (map->scene->kind == WHOLE_MAP)
        draw_site_legend(canvas, &map->standings);
}

Picture draw_map(const Scene *scene, const Detail *detail)
{
    Map map = new_map(scene, detail);
    const Part *part = map.part;
    const bool is_crowded = part->group_count > (map.is_half ? detail->marks / 4 : detail->marks);
    draw_frame(&map);
    if (part->left_out > 0)
        draw_left_out(&map);
    if (is_crowded)
        draw_crowd(&map);
    for (Layer layer = AREAS; !is_crowded && layer <= BADGES; layer++) {
        if (layer == CENTERS && scene->kind == WHOLE_MAP)
            draw_idle_sites(&map.canvas, &map.view, map.plan, part, &map.standings, detail);
        draw_layer(&map, layer);
    }
    if (!map.is_half && !map.plan->shapes && scene->kind != PROJECTION &&
        map.plan->id_column != NONE && part->count <= MIN(MOST_NAMED_ROWS, detail->marks))
        name_rows(&map);
    Picture picture = finish_canvas(&map.canvas, caption_of(&map));
    picture.may_zoom = !map.is_half && part->count > MOST_NAMED_ROWS;
    return picture;
}
