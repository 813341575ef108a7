#include "formats.h"
#include "style.h"
#include "tools/planreport/draw/canvas.h"

enum { MARGIN = 16, HEADING_HEIGHT = 30 };

// Adds nothing for NULL.
static void add_line(Canvas *body, const char *text)
{
    if (text)
        draw_text(body, (Point){MARGIN, body->height + 8}, "bold large", text);
    body->height += text ? HEADING_HEIGHT : 0;
}

void write_svg(const Report *report, Buffer *page)
{
    Canvas body = {.height = MARGIN};
    for (const Section *section = report->sections;
         section < report->sections + report->section_count; section++) {
        add_line(&body, section->picture_count > 0 ? section->heading : NULL);
        for (size_t p = 0; p < section->picture_count; p++) {
            const Picture *picture = &section->pictures[p];
            const bool is_second = is_second_half(section, p);
            buffer_printf(&body.svg,
                          "<svg x=\"%g\" y=\"%g\" width=\"%g\" height=\"%g\">\n%s</svg>\n",
                          MARGIN + (is_second ? PICTURE_WIDTH - picture->width : 0), body.height,
                          picture->width, picture->height, picture->svg);
            body.height +=
                is_second || picture->width == PICTURE_WIDTH ? picture->height + MARGIN : 0;
        }
    }
    add_line(&body, body.svg.length == 0 ? report->sections->headline : report->note);
    const int width = PICTURE_WIDTH + 2 * MARGIN;
    buffer_printf(page,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%g\" "
                  "viewBox=\"0 0 %d %g\">\n<title>",
                  width, body.height, width, body.height);
    add_escaped(page, report->title);
    buffer_printf(
        page,
        "</title>\n<style>\n%s</style>\n<rect class=\"paper\" width=\"100%%\" height=\"100%%\"/>\n",
        PICTURE_STYLE);
    buffer_add(page, buffer_text(&body.svg));
    buffer_printf(page, "</svg>\n");
    buffer_free(&body.svg);
}
