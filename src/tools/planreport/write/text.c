// For a terminal or a mail. All that it adds to the user's text is ASCII.
#include "formats.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/words.h"

#include <locale.h>
#include <wchar.h>

enum { LINE_WIDTH = 79, BAR_WIDTH = 10, WIDEST_CELL = 40 };

// The columns that a terminal needs for it, whatever the user's locale.
static size_t width_of(const char *text)
{
    static locale_t unicode;
    unicode = unicode ? unicode : newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (!unicode)
        return character_count(text);
    const locale_t before = uselocale(unicode);
    size_t width = 0;
    wchar_t character = 0;
    for (int length = mbtowc(&character, text, MB_CUR_MAX); length > 0;
         length = mbtowc(&character, text, MB_CUR_MAX)) {
        width += wcwidth(character) < 0 ? 1 : (size_t)wcwidth(character);
        text += length;
    }
    uselocale(before);
    return width;
}

static void add_spaces(Buffer *page, size_t count)
{
    buffer_printf(page, "%*s", (int)count, "");
}

static void end_line(Buffer *page)
{
    while (page->length > 0 && page->bytes[page->length - 1] == ' ')
        page->length--;
    buffer_add_char(page, '\n');
}

// The line at hand has reached the indent. Lines break after a separator, such as ' ' or ','.
static void add_wrapped(Buffer *page, const char *text, char separator, size_t indent)
{
    for (size_t column = indent; *text;) {
        const char *end = text + strcspn(text, (const char[]){separator, '\0'});
        end += strspn(end, ", ");
        const char *item = phrase("%.*s", (int)(end - text), text);
        if (column > indent && column + width_of(item) > LINE_WIDTH + (end[-1] == ' ' ? 1U : 0U)) {
            end_line(page);
            add_spaces(page, indent);
            column = indent;
        }
        buffer_add(page, text_of(item));
        column += width_of(item);
        text = end;
    }
    end_line(page);
}

static void add_heading(Buffer *page, const char *heading, char rule)
{
    buffer_printf(page, "%s\n", heading);
    for (size_t width = MIN(width_of(heading), LINE_WIDTH); width > 0; width--)
        buffer_add_char(page, rule);
    buffer_add_char(page, '\n');
}

static const char *cell_of(const SheetColumn *column, size_t row)
{
    return shortened(row == NONE ? column->name : column->cells[row], WIDEST_CELL);
}

// A table that is too wide comes in blocks of columns. Each block starts with the columns that tell
// its rows apart.
typedef struct {
    const Sheet *sheet;
    size_t widths[MOST_SHEET_COLUMNS];
    size_t keys, first, end;
} Block;

static void add_cell(Buffer *page, const Block *block, size_t c, size_t row)
{
    const SheetColumn *column = &block->sheet->columns[c];
    const char *cell = cell_of(column, row);
    const size_t padding = block->widths[c] - width_of(cell);
    add_spaces(page, column->is_numeric ? padding : 0);
    buffer_add(page, text_of(cell));
    add_spaces(page, column->is_numeric ? 0 : padding);
    if (column->bars)
        buffer_printf(page, " %-*.*s", BAR_WIDTH,
                      row == NONE ? 0 : (int)lround(BAR_WIDTH * column->bars[row]), "##########");
    add_spaces(page, 2);
}

// The row NONE is the header.
static void add_row(Buffer *page, const Block *block, size_t row)
{
    for (size_t c = 0; c < block->keys; c++)
        add_cell(page, block, c, row);
    for (size_t c = block->first; c < block->end; c++)
        add_cell(page, block, c, row);
    if (block->first == block->keys && row != NONE && row + 1 == block->sheet->chosen_row)
        buffer_printf(page, "<- knee");
    end_line(page);
}

static size_t room_for(const Block *block, size_t c)
{
    return block->widths[c] + (block->sheet->columns[c].bars ? BAR_WIDTH + 1 : 0);
}

static bool next_block(Block *block)
{
    block->first = block->end;
    size_t used = room_for(block, 0) + (block->keys > 1 ? 2 + room_for(block, 1) : 0) +
                  (block->sheet->chosen_row ? strlen("  <- knee") : 0);
    for (; block->end < block->sheet->width; block->end++) {
        used += 2 + room_for(block, block->end);
        if (used > LINE_WIDTH && block->end > block->first)
            break;
    }
    return block->end > block->first;
}

static void add_members(Buffer *page, const Block *block)
{
    const Sheet *sheet = block->sheet;
    buffer_add_char(page, '\n');
    add_cell(page, block, 0, NONE);
    buffer_printf(page, "%s\n", sheet->members_name);
    for (size_t row = 0; row < sheet->rows; row++) {
        const Members *members = &sheet->members[row];
        const char *more =
            members->after_rest ? phrase(", and %s more", amount((double)members->after_rest)) : "";
        add_cell(page, block, 0, row);
        add_wrapped(
            page,
            phrase("%s%s%s%s", members->first, *members->rest ? ", " : "", members->rest, more),
            ',', *block->widths + 2);
    }
}

static void add_sheet(Buffer *page, const Sheet *sheet)
{
    const size_t keys = sheet->has_two_keys ? 2 : 1;
    Block block = {.sheet = sheet, .keys = keys, .end = keys};
    for (size_t c = 0; c < sheet->width; c++)
        for (size_t row = 0; row <= sheet->rows; row++) {
            const size_t width =
                width_of(cell_of(&sheet->columns[c], row < sheet->rows ? row : NONE));
            block.widths[c] = MAX(block.widths[c], width);
        }
    if (sheet->heading)
        buffer_printf(page, "\n%s:\n", sheet->heading);
    next_block(&block);
    do {
        buffer_add_char(page, '\n');
        add_row(page, &block, NONE);
        for (size_t row = 0; row < sheet->rows; row++)
            add_row(page, &block, row);
    } while (next_block(&block));
    if (sheet->note)
        add_wrapped(page, sheet->note, ' ', 0);
    if (sheet->members)
        add_members(page, &block);
}

static void add_section(Buffer *page, const Section *section)
{
    buffer_add_char(page, '\n');
    if (section->heading)
        add_heading(page, section->heading, '-');
    add_wrapped(page, section->headline, ' ', 0);
    if (section->verdict)
        add_wrapped(page,
                    section->seal ? phrase("%s. %s", section->seal, section->verdict)
                                  : section->verdict,
                    ' ', 0);
    if (section->rules.count > 0)
        buffer_printf(page, "\n%s:\n", section->rules.heading);
    for (size_t r = 0; r < section->rules.count; r++) {
        buffer_printf(page, "- ");
        add_wrapped(page, section->rules.items[r], ' ', 2);
    }
    if (section->remark && section->rules.count > 0)
        buffer_add_char(page, '\n');
    if (section->remark)
        add_wrapped(page, section->remark, ' ', 0);
    size_t widest = 0;
    for (size_t f = 0; f < section->fact_count; f++)
        widest = MAX(widest, width_of(section->facts[f].label));
    for (size_t f = 0; f < section->fact_count; f++)
        buffer_printf(page, "%s%s%*s  %s\n", f ? "" : "\n", section->facts[f].label,
                      (int)(widest - width_of(section->facts[f].label)), "",
                      section->facts[f].value);
    for (size_t s = 0; s < section->sheet_count; s++)
        if (section->sheets[s].width > 0)
            add_sheet(page, &section->sheets[s]);
}

void write_text(const Report *report, Buffer *page)
{
    add_heading(page, report->title, '=');
    if (report->doubt)
        add_wrapped(page, report->doubt, ' ', 0);
    for (size_t s = 0; s < report->section_count; s++)
        add_section(page, &report->sections[s]);
    if (report->note)
        buffer_printf(page, "\n%s\n", report->note);
}
