// One page that needs no other file, and reads well without its script.
#include "formats.h"
#include "script.h"
#include "style.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/draw/canvas.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/words.h"

// A browser lays out a table whole, so a long one comes in pieces that wait until they are seen.
enum { LONG_CELL = 40, ROWS_PER_TABLE = 100, FIRST_RULES = 6 };

// Writes nothing for NULL.
static void add_element(Buffer *page, const char *tag, const char *classes, const char *text)
{
    if (!text)
        return;
    buffer_printf(page, *classes ? "<%s class=\"%s\">" : "<%s%s>", tag, classes);
    add_escaped(page, text);
    buffer_printf(page, "</%s>", tag);
}

static void add_figure(Buffer *page, const Picture *picture, bool is_second, const char *headline)
{
    buffer_printf(page, "<figure%s><div><svg%s viewBox=\"0 0 %g %g\" role=\"img\" aria-label=\"",
                  picture->width == PICTURE_WIDTH ? ""
                  : is_second                     ? " class=\"half second\""
                                                  : " class=\"half\"",
                  picture->may_zoom ? " class=\"map\"" : "", picture->width, picture->height);
    add_escaped(page, headline);
    buffer_printf(page, "\">\n%s</svg></div>", picture->svg);
    add_element(page, "figcaption", "", picture->caption);
    buffer_printf(page, "</figure>");
}

static void add_swatch(Buffer *page, Look look)
{
    Canvas canvas = {.svg = *page};
    buffer_printf(&canvas.svg, "<svg class=\"c%u\">", look % COLOURS);
    draw_mark(&canvas, (Point){6, 6}, 4.6, look, "mark", NULL);
    buffer_printf(&canvas.svg, "</svg>");
    *page = canvas.svg;
}

static void add_members(Buffer *page, const Members *members)
{
    buffer_printf(page, "<td class=\"long\">");
    add_escaped(page, members->first);
    const char *more = phrase("and %s more", amount((double)members->after_first));
    if (*members->rest) {
        buffer_printf(page, "<details><summary>%s</summary>", more);
        add_escaped(page, members->rest);
        if (members->after_rest > 0)
            buffer_printf(page, " and %s more", amount((double)members->after_rest));
        buffer_printf(page, "</details>");
    } else if (members->after_first > 0) {
        buffer_printf(page, " %s", more);
    }
    buffer_printf(page, "</td>");
}

static void add_row(Buffer *page, const Sheet *sheet, size_t row)
{
    const bool is_chosen = row + 1 == sheet->chosen_row;
    buffer_printf(page, is_chosen ? "<tr class=\"chosen\">" : "<tr>");
    for (const SheetColumn *column = sheet->columns; column < sheet->columns + sheet->width;
         column++) {
        const char *cell = column->cells[row];
        buffer_printf(page, column->is_list                     ? "<td class=\"list\">"
                            : character_count(cell) > LONG_CELL ? "<td class=\"long\">"
                            : column->is_numeric                ? "<td class=\"n\">"
                                                                : "<td>");
        if (column == sheet->columns && sheet->looks)
            add_swatch(page, sheet->looks[row]);
        add_escaped(page, cell);
        if (column->bars && *cell)
            buffer_printf(page, "<i style=\"--v:%.0f%%\"></i>", 100 * column->bars[row]);
        buffer_printf(page, "</td>");
    }
    if (sheet->members)
        add_members(page, &sheet->members[row]);
    if (sheet->chosen_row)
        add_element(page, "td", "", is_chosen ? "knee" : "");
    buffer_printf(page, "</tr>\n");
}

static void add_table(Buffer *page, const Sheet *sheet, size_t first)
{
    buffer_printf(page, "<div class=\"sheet%s%s\"><table><thead><tr>", first ? " later" : "",
                  sheet->heading && !sheet->members ? " narrow" : "");
    for (const SheetColumn *column = sheet->columns; column < sheet->columns + sheet->width;
         column++)
        add_element(page, "th",
                    column->bars         ? "n b"
                    : column->is_numeric ? "n"
                                         : "w",
                    column->name);
    add_element(page, "th", "",
                sheet->members      ? sheet->members_name
                : sheet->chosen_row ? ""
                                    : NULL);
    buffer_printf(page, "</tr></thead><tbody>\n");
    for (size_t row = first; row < MIN(sheet->rows, first + ROWS_PER_TABLE); row++)
        add_row(page, sheet, row);
    buffer_printf(page, "</tbody></table></div>\n");
}

static void add_sheet(Buffer *page, const Sheet *sheet)
{
    add_element(page, "h3", "", sheet->heading);
    for (size_t first = 0; first < sheet->rows; first += ROWS_PER_TABLE)
        add_table(page, sheet, first);
    add_element(page, "p", "note", sheet->note);
}

// Those that are mended may wait until they are asked for.
static void add_rules(Buffer *page, const RuleList *rules)
{
    const bool is_folded = rules->are_mended && rules->count > FIRST_RULES + 1;
    buffer_printf(page, "\n<div class=\"rules%s\">", rules->are_mended ? " mended" : "");
    add_element(page, "h3", "", rules->heading);
    buffer_printf(page, "<ul>");
    for (size_t r = 0; r < rules->count; r++) {
        if (is_folded && r == FIRST_RULES)
            buffer_printf(page, "</ul><details><summary>and more</summary><ul>");
        add_element(page, "li", "", rules->items[r]);
    }
    buffer_printf(page, "</ul>%s</div>\n", is_folded ? "</details>" : "");
}

static void add_section(Buffer *page, const Section *section)
{
    buffer_printf(page, "<section>");
    add_element(page, "h2", "", section->heading);
    add_element(page, "p", "headline", section->headline);
    if (section->verdict) {
        buffer_printf(page, "\n<p class=\"verdict\">");
        add_element(page, "b",
                    section->is_proven    ? "seal proven"
                    : section->is_invalid ? "seal invalid"
                                          : "seal",
                    section->seal);
        buffer_printf(page, " ");
        add_escaped(page, section->verdict);
        buffer_printf(page, "</p>");
    }
    if (section->rules.count > 0)
        add_rules(page, &section->rules);
    add_element(page, "p", "", section->remark);
    for (size_t f = 0; f < section->fact_count; f++) {
        buffer_printf(page, f == 0 ? "\n<dl><div>" : "<div>");
        add_element(page, "dt", "", section->facts[f].label);
        add_element(page, "dd", "", section->facts[f].value);
        buffer_printf(page, f + 1 == section->fact_count ? "</div></dl>\n" : "</div>");
    }
    for (size_t p = 0; p < section->picture_count; p++)
        add_figure(page, &section->pictures[p], is_second_half(section, p), section->headline);
    for (size_t s = 0; s < section->sheet_count; s++)
        add_sheet(page, &section->sheets[s]);
    buffer_printf(page, "</section>\n");
}

static bool needs_script(const Report *report)
{
    for (size_t s = 0; s < report->section_count; s++)
        for (size_t p = 0; p < report->sections[s].picture_count; p++)
            if (report->sections[s].pictures[p].may_zoom)
                return true;
    return false;
}

static void add_script(Buffer *page)
{
    buffer_printf(page, "\n<script>");
    for (const char *const *line = MAP_SCRIPT; *line; line++)
        buffer_printf(page, "%s\n", *line);
    buffer_printf(page, "</script>");
}

void write_html(const Report *report, Buffer *page)
{
    const bool has_script = needs_script(report);
    buffer_printf(page,
                  "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                  "<meta http-equiv=\"Content-Security-Policy\" "
                  "content=\"default-src 'none'; style-src 'unsafe-inline'%s\">\n",
                  has_script ? phrase("; script-src '%s'", MAP_SCRIPT_HASH) : "");
    add_element(page, "title", "", report->title);
    buffer_printf(page, "\n<style>\n%s%s%s</style></head><body><main>\n", PAGE_STYLE, PICTURE_STYLE,
                  has_script ? ZOOM_STYLE : "");
    add_element(page, "h1", "", report->title);
    add_element(page, "p", "note", report->doubt);
    for (size_t s = 0; s < report->section_count; s++)
        add_section(page, &report->sections[s]);
    add_element(page, "p", "note", report->note);
    buffer_printf(page, "</main><footer>Made with Allot %s</footer>", ALLOT_VERSION);
    if (has_script)
        add_script(page);
    buffer_printf(page, "</body></html>\n");
}
