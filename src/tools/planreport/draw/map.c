#include "map.h"

#include "hull.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/places.h"
#include "tools/planreport/words.h"
#include "view.h"

enum { MOST_NAMED_ROWS = 150, MOST_SPOKES = 1500, MOST_BADGES = 200, MOST_COMPARED_GROUPS = 5000 };

enum { DOTS_PER_MARK = 30 };

typedef struct {
    const Plan *plan;
    const Part *part;
    size_t *rows, count; // those of the part that have a place
    const Detail *detail;
    View view;
    Canvas canvas;
    Point *centers; // places, for each group; NaN where there is none
    double radius;  // of a row's mark
    size_t stride;  // of the rows that get a dot
    bool has_marks, has_centers;
} Map;

static Point mean_of(const Point *points, size_t count)
{
    Point sum = {0, 0};
    for (size_t p = 0; p < count; p++)
        sum = (Point){sum.x + points[p].x, sum.y + points[p].y};
    return (Point){sum.x / (double)count, sum.y / (double)count};
}

static Point *places_of(const Plan *plan, const size_t *rows, size_t count, size_t spare)
{
    Point *places = KEPT(Point, count + spare);
    for (size_t r = 0; r < count; r++)
        places[r] = plan->places[rows[r]];
    return places;
}

// Each group takes the look whose nearest wearer is farthest away.
const Look *looks_of(const Plan *plan, const Part *part)
{
    const size_t count = part->group_count;
    Look *looks = KEPT(Look, count);
    Point *means = KEPT(Point, count);
    for (size_t g = 0; g < count; g++) {
        const Group *group = &part->groups[g];
        looks[g] = (Look)(g % COLOURS);
        if (!plan->places || count > MOST_COMPARED_GROUPS)
            continue;
        means[g] = mean_of(places_of(plan, group->rows, group->count, 0), group->count);
        double nearest[COLOURS];
        for (Look look = 0; look < COLOURS; look++)
            nearest[look] = INFINITY;
        for (size_t other = 0; other < g; other++) {
            const Point way = minus(means[g], means[other]);
            nearest[looks[other]] = MIN(nearest[looks[other]], dot(way, way));
        }
        for (Look look = 0; look < COLOURS; look++)
            looks[g] = nearest[look] > nearest[looks[g]] ? look : looks[g];
    }
    return looks;
}

static Point *pixels_of(const Map *map, const size_t *rows, size_t count)
{
    Point *pixels = places_of(map->plan, rows, count, 0);
    for (size_t r = 0; r < count; r++)
        pixels[r] = view_point(&map->view, pixels[r]);
    return pixels;
}

static Map new_map(const Plan *plan, const Part *part, const Detail *detail)
{
    Map map = {.plan = plan,
               .part = part,
               .detail = detail,
               .centers = KEPT(Point, part->group_count),
               .radius = CLAMP(60 / sqrt((double)part->count), 2, 4.5),
               .stride = 1 + part->count / (DOTS_PER_MARK * detail->marks),
               .has_marks = part->count <= detail->marks};
    map.rows = KEPT(size_t, part->count);
    for (size_t r = 0; r < part->count; r++)
        if (!isnan(plan->places[part->rows[r]].x))
            map.rows[map.count++] = part->rows[r];
    Point *shown = places_of(plan, map.rows, map.count, part->group_count + 1);
    size_t count = map.count;
    for (size_t g = 0; g < part->group_count; g++)
        if (find_center(plan, &part->groups[g], &map.centers[g]))
            shown[count++] = map.centers[g];
        else
            map.centers[g] = (Point){NAN, NAN};
    map.has_centers = count > map.count;
    map.view = view_of(shown, MAX(count, 1), plan->is_in_degrees);
    map.canvas = new_canvas(map.view.height);
    return map;
}

static void draw_roads(Map *map, const Roads *roads)
{
    const Box frame = {{0, 0}, {PICTURE_WIDTH, map->view.height}};
    Segment *strokes = KEPT(Segment, roads->count);
    size_t count = 0;
    for (const Segment *road = roads->segments; road < roads->segments + roads->count; road++) {
        strokes[count] =
            (Segment){view_point(&map->view, road->from), view_point(&map->view, road->to)};
        count += length_of(gap_between(frame, box_around(strokes[count])), MANHATTAN) == 0;
    }
    const bool are_many = count > map->detail->marks;
    draw_strokes(&map->canvas, strokes, count, are_many ? map->detail->grain : 0.5,
                 are_many ? "road thin" : "road");
}

static const char *row_hint(const Plan *plan, size_t row, const Group *group)
{
    Buffer hint = {0};
    buffer_printf(&hint, "%s\n%s%s", row_name(plan, row), group ? "Group " : "Left out",
                  group ? group->name : "");
    if (plan->weights && !isnan(plan->weights[row]))
        buffer_printf(&hint, "\nDemand %s", amount(plan->weights[row]));
    if (group && plan->costs)
        buffer_printf(&hint, "\n%s %s", plan->kind == DIVISIONS ? "Cost" : "Distance",
                      amount(plan->costs[row]));
    return kept_string(&hint);
}

// With no group, these are the rows that are left out.
static void draw_rows(Map *map, const size_t *rows, size_t count, const Group *group, Look look)
{
    const Point *pixels = pixels_of(map, rows, count);
    Segment *dots = KEPT(Segment, count);
    for (size_t r = 0; r < count; r++) {
        if (r % map->stride == 0)
            dots[r / map->stride] = (Segment){pixels[r], pixels[r]};
        if (map->has_marks)
            draw_mark(&map->canvas, pixels[r], map->radius, look, group ? "mark" : "hollow",
                      row_hint(map->plan, rows[r], group));
        if (map->part->count <= MOST_NAMED_ROWS)
            occupy(&map->canvas, box_at(pixels[r], map->radius - 1, map->radius - 1));
    }
    if (!map->has_marks)
        draw_strokes(&map->canvas, dots, (count + map->stride - 1) / map->stride,
                     map->detail->grain,
                     !group                     ? "dots spare"
                     : map->part->count > 30000 ? "dots thin"
                                                : "dots");
}

static void draw_area(Map *map, size_t g)
{
    const Group *group = &map->part->groups[g];
    const Point *pixels = pixels_of(map, group->rows, group->count);
    size_t corners = 0;
    const size_t *hull = convex_hull(pixels, group->count, &corners);
    Point *outline = KEPT(Point, corners);
    Box box = EMPTY_BOX;
    for (size_t c = 0; c < corners; c++) {
        outline[c] = pixels[hull[c]];
        box = box_with(box, outline[c]);
    }
    // A group on both edges of the world would cover all that lies between.
    if (map->view.projection == WORLD && box.high.x - box.low.x > 1.5 * M_PI * map->view.scale)
        return;
    draw_path(&map->canvas, outline, corners, true, "hull");
    if (isnan(map->centers[g].x) || map->part->count > MIN(MOST_SPOKES, map->detail->marks))
        return;
    Segment *spokes = KEPT(Segment, group->count);
    for (size_t r = 0; r < group->count; r++)
        spokes[r] = (Segment){view_point(&map->view, map->centers[g]), pixels[r]};
    draw_strokes(&map->canvas, spokes, group->count, 0.5, "spoke");
}

static void draw_center(Map *map, size_t g)
{
    const Point at = view_point(&map->view, map->centers[g]);
    const double radius = map->part->group_count > MOST_BADGES ? 2.5 : 6;
    draw_mark(&map->canvas, at, radius, 0, "center", NULL);
    occupy(&map->canvas, box_at(at, radius, radius));
}

// The group's name: beside its centre, or else amid its rows.
static void draw_badge(Map *map, size_t g)
{
    const Group *group = &map->part->groups[g];
    const char *name = shortened(group->name, 16);
    const Point size = {fmax(text_width(name) + 10, 20), 20};
    const Point at = isnan(map->centers[g].x)
                         ? mean_of(pixels_of(map, group->rows, group->count), group->count)
                         : view_point(&map->view, map->centers[g]);
    Point middle = at;
    bool has_room = is_free(&map->canvas, box_at(at, size.x / 2, size.y / 2));
    for (int distance = 6; !has_room && distance < 30; distance += 7)
        has_room = place_beside(&map->canvas, at, distance, size, &middle);
    if (!has_room && map->part->group_count > 3 * (size_t)COLOURS)
        return;
    middle = has_room ? middle : at;
    occupy(&map->canvas, box_at(middle, size.x / 2, size.y / 2));
    draw_box(&map->canvas, box_at(middle, size.x / 2, size.y / 2), "badge");
    draw_text(&map->canvas, middle, "bold mid", name);
}

static void draw_left_out(Map *map)
{
    size_t *rows = KEPT(size_t, map->count), count = 0;
    for (size_t r = 0; r < map->count; r++)
        if (table_is_blank(map->plan->table, map->rows[r], map->plan->group_column))
            rows[count++] = map->rows[r];
    if (count > 0)
        draw_rows(map, rows, count, NULL, 0);
}

static void name_rows(Map *map)
{
    const Part *part = map->part;
    bool *is_median = KEPT(bool, map->plan->table->rows);
    for (size_t g = 0; g < part->group_count; g++)
        if (median_of(map->plan, &part->groups[g]) != NONE)
            is_median[median_of(map->plan, &part->groups[g])] = true;
    const Point *pixels = pixels_of(map, map->rows, map->count);
    for (int is_rest = 0; is_rest < 2; is_rest++)
        for (size_t r = 0; r < map->count; r++)
            if (is_median[map->rows[r]] != is_rest)
                draw_label(&map->canvas, pixels[r], is_rest ? map->radius : 7,
                           is_rest ? "small" : "small bold",
                           shortened(row_name(map->plan, map->rows[r]), 24));
}

static const char *sample_words(const Map *map)
{
    return map->stride > 1 ? phrase(" One row in %zu has a dot.", map->stride) : "";
}

static const char *caption_of(const Map *map)
{
    return phrase("Each outline is a group.%s%s%s%s%s", sample_words(map),
                  !map->has_centers               ? ""
                  : map->plan->kind == FACILITIES ? " Rings are the facilities."
                                                  : " Rings are the centres.",
                  !map->plan->roads ? ""
                  : map->plan->roads->credit
                      ? phrase(" Grey lines are the net (%s).", map->plan->roads->credit)
                      : " Grey lines are the net.",
                  map->count + map->part->left_out == map->part->count ? ""
                  : map->has_marks ? " Hollow marks are left out."
                                   : " Grey dots are left out.",
                  map->view.projection == WORLD ? " East and west are stretched toward the poles."
                                                : "");
}

// For groups that are too many to tell apart: all of one look are drawn as one.
static void draw_crowd(Map *map, const Look *looks)
{
    const Part *part = map->part;
    size_t *rows = KEPT(size_t, part->count);
    for (Look look = 0; look < COLOURS; look++) {
        size_t count = 0;
        for (size_t g = 0; g < part->group_count; g++)
            for (size_t r = 0; looks[g] == look && r < part->groups[g].count; r++)
                rows[count++] = part->groups[g].rows[r];
        begin_group(&map->canvas, look, NULL);
        draw_rows(map, rows, count, part->groups, look);
        end_group(&map->canvas);
    }
}

// In layers, so that no group's outline hides another's rows or name.
static void draw_groups(Map *map, const Look *looks, const char *const *hints)
{
    enum { AREAS, ROWS, CENTERS, BADGES };
    const Part *part = map->part;
    for (int layer = AREAS; layer <= (part->group_count > MOST_BADGES ? CENTERS : BADGES); layer++)
        for (size_t g = 0; g < part->group_count; g++) {
            const Group *group = &part->groups[g];
            if (layer == CENTERS && isnan(map->centers[g].x))
                continue;
            begin_group(&map->canvas, looks[g], layer == ROWS ? NULL : hints[g]);
            switch (layer) {
            case AREAS: draw_area(map, g); break;
            case ROWS: draw_rows(map, group->rows, group->count, group, looks[g]); break;
            case CENTERS: draw_center(map, g); break;
            default: draw_badge(map, g);
            }
            end_group(&map->canvas);
        }
}

Picture draw_map(const Plan *plan, const Part *part, const Look *looks, const char *const *hints,
                 const Detail *detail)
{
    Map map = new_map(plan, part, detail);
    Canvas *canvas = &map.canvas;
    draw_box(canvas, (Box){{0.5, 0.5}, {PICTURE_WIDTH - 0.5, canvas->height - 0.5}}, "ground");
    draw_graticule(canvas, &map.view);
    if (plan->roads)
        draw_roads(&map, plan->roads);
    draw_scale_bar(canvas, &map.view, plan->unit);
    draw_left_out(&map);
    if (part->group_count > detail->marks) {
        draw_crowd(&map, looks);
        return finish_canvas(canvas,
                             phrase("There are too many groups to outline.%s", sample_words(&map)));
    }
    draw_groups(&map, looks, hints);
    if (plan->id_column != NONE && part->count <= MIN(MOST_NAMED_ROWS, detail->marks))
        name_rows(&map);
    return finish_canvas(canvas, caption_of(&map));
}
