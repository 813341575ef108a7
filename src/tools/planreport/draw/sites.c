#include "sites.h"

#include "tools/planreport/arena.h"
#include "tools/planreport/words.h"

static const struct {
    Look shape;
    const char *classes;
} SYMBOLS[STANDINGS] = {
    [OPEN_SITE] = {0, "center"},        [KEPT_SITE] = {1, "center"}, [NEW_SITE] = {3, "center new"},
    [CLOSED_SITE] = {4, "site closed"}, [UNUSED_SITE] = {2, "site"},
};

void draw_center(Canvas *canvas, Point at, double radius, Standing standing, const char *hint)
{
    const double size = radius * (standing == NEW_SITE ? 1.3 : standing == UNUSED_SITE ? 0.75 : 1);
    draw_mark(canvas, at, size, SYMBOLS[standing].shape, SYMBOLS[standing].classes, hint);
    if (standing != UNUSED_SITE)
        occupy(canvas, box_at(at, size, size));
}

void draw_idle_sites(Canvas *canvas, const View *view, const Plan *plan, const Part *part,
                     const Standings *standings, const Detail *detail)
{
    const Sites *sites = &plan->sites;
    bool *is_busy = KEPT(bool, sites->ids.count);
    for (size_t g = 0; g < part->group_count; g++)
        if (site_of(plan, &part->groups[g]) != NONE)
            is_busy[site_of(plan, &part->groups[g])] = true;
    const size_t stride = 1 + sites->ids.count / (detail->marks + 1);
    begin_group(canvas, COLOURS - 1, NULL);
    for (size_t s = 0; sites->places && s < sites->ids.count; s++) {
        const Standing standing = standings->of_sites[s];
        if (!is_busy[s] && !isnan(sites->places[s].x) &&
            (standing != UNUSED_SITE || s % stride == 0))
            draw_center(canvas, view_point(view, sites->places[s]),
                        standing == UNUSED_SITE && sites->ids.count > 200 ? 3.5 : 6, standing,
                        phrase("%s\nThis site is %s%s", name_of(dictionary_text(&sites->ids, s)),
                               standing_name(standing), standing == KEPT_SITE ? ", but idle" : ""));
    }
    end_group(canvas);
}

void draw_site_legend(Canvas *canvas, const Standings *standings)
{
    size_t all = 0;
    for (Standing standing = 0; standing < STANDINGS; standing++)
        all += standings->counts[standing];
    if (standings->counts[OPEN_SITE] == all)
        return;
    Point pen = {canvas->width - 6, canvas->height - 16};
    begin_group(canvas, COLOURS - 1, NULL);
    for (Standing standing = STANDINGS; standing-- > 0;) {
        if (standings->counts[standing] == 0)
            continue;
        const char *name = phrase("%s site", standing_name(standing));
        pen.x -= text_width(name) + 4;
        draw_text(canvas, pen, "halo", name);
        draw_center(canvas, (Point){pen.x - 12, pen.y}, 5, standing, NULL);
        pen.x -= 26;
    }
    end_group(canvas);
    occupy(canvas, (Box){{pen.x, pen.y - 9}, {canvas->width, canvas->height}});
}
