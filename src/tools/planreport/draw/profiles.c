#include "profiles.h"

#include "axes.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/words.h"

enum { PANEL_HEIGHT = 244, GUTTER = 36 };

static const char *pieces_name(double pieces)
{
    return with_decimals(pieces, pieces < 100 ? decimals_needed(pieces, 1) : 0);
}

static void draw_profile(Canvas *canvas, Box panel, const Profile *profile,
                         const char *const *sizes, size_t size_count)
{
    const double width = panel.high.x - panel.low.x;
    const size_t characters = (size_t)(width / CHARACTER_WIDTH);
    Scale scale = {.from = panel.high.y - 74, .to = panel.low.y + 42};
    size_t present = 0;
    for (size_t s = 0; s < size_count; s++) {
        scale.high = fmax(scale.high, fmax(profile->delivered[s], profile->demand[s]));
        present += isnan(profile->demand[s]) ? 0 : 1;
    }
    scale = with_margin(scale, 0.05);
    draw_text(canvas, (Point){panel.low.x + 1, panel.low.y + 12}, "bold large",
              shortened(profile->title, characters * 3 / 4));
    draw_text(canvas, (Point){panel.low.x + 1, panel.low.y + 30}, "faint",
              shortened(profile->order, characters));
    const double slot = width / (double)present, half = fmin(0.36 * slot, 30);
    const bool has_numbers = text_width(with_decimals(scale.high, 0)) < slot;
    for (size_t s = 0, place = 0; s < size_count; s++) {
        const double delivered = profile->delivered[s], demand = profile->demand[s];
        if (isnan(demand))
            continue;
        const double middle = panel.low.x + slot * ((double)place++ + 0.5),
                     top = pixel_of(&scale, delivered), wanted = pixel_of(&scale, demand);
        begin_group(
            canvas, profile->look,
            phrase("%s\nDelivered %s\nDemand %s", sizes[s], amount(delivered), amount(demand)));
        draw_box(canvas, (Box){{middle - half, top}, {middle + half, scale.from}}, "bar");
        draw_line(canvas, (Point){middle - 1.2 * half, wanted},
                  (Point){middle + 1.2 * half, wanted}, "target");
        if (has_numbers) {
            draw_text(canvas, (Point){middle, scale.from + 28}, "small bold mid",
                      amount(delivered));
            draw_text(canvas, (Point){middle, scale.from + 42}, "small faint mid",
                      pieces_name(demand));
        }
        if (slot >= 2 * CHARACTER_WIDTH)
            draw_text(canvas, (Point){middle, scale.from + 13}, "mid",
                      shortened(sizes[s], (size_t)(slot / CHARACTER_WIDTH)));
        end_group(canvas);
    }
    draw_line(canvas, (Point){panel.low.x, scale.from}, (Point){panel.high.x, scale.from}, "axis");
}

Picture draw_profiles(const Profile *profiles, size_t count, const char *const *sizes,
                      size_t size_count, const char *caption)
{
    double largest = 0;
    for (size_t s = 0; s < size_count; s++)
        largest = fmax(largest, profiles[count - 1].delivered[s]);
    const double needed = (double)size_count * (text_width(amount(largest)) + 5) + GUTTER;
    const size_t most_across =
                     (size_t)CLAMP((PICTURE_WIDTH + GUTTER) / needed, 1, count == 4 ? 2 : 3),
                 across = MIN(count, most_across), down = (count + across - 1) / across;
    const double width = (PICTURE_WIDTH + GUTTER) / (double)across;
    Canvas canvas = new_canvas(PICTURE_WIDTH, (double)down * PANEL_HEIGHT - 14);
    for (size_t p = 0; p < count; p++) {
        const size_t line = p / across;
        const Point corner = {width * (double)(p % across), PANEL_HEIGHT * (double)line};
        draw_profile(&canvas, (Box){corner, {corner.x + width - GUTTER, corner.y + PANEL_HEIGHT}},
                     &profiles[p], sizes, size_count);
    }
    return finish_canvas(&canvas, caption);
}
