#include "section.h"

#include "table/number.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/words.h"

#include <math.h>

Section *add_section(Report *report, const char *heading, const Detail *detail)
{
    if (report->section_count == detail->sections) {
        report->note = "Further cases are left out, to keep this report small.";
        return NULL;
    }
    if (!report->sections)
        report->sections = KEPT(Section, detail->sections);
    Section *section = &report->sections[report->section_count++];
    section->heading = *heading ? heading : NULL;
    return section;
}

void add_fact(Section *section, const char *label, const char *value)
{
    if (value && *value && section->fact_count < MOST_FACTS)
        section->facts[section->fact_count++] = (Fact){label, value};
}

void add_picture(Section *section, Picture picture)
{
    if (section->picture_count < MOST_PICTURES)
        section->pictures[section->picture_count++] = picture;
}

const char *in_unit(const char *number, const char *unit)
{
    return unit && *number ? phrase("%s %s", number, unit) : number;
}

const char *joined(const char *text, const char *more)
{
    return !more || !*more ? text : !text || !*text ? more : phrase("%s %s", text, more);
}

Sheet *begin_sheet(Section *section, const char *heading, size_t rows, const Detail *detail)
{
    ASSERT(section->sheet_count < MOST_SHEETS);
    Sheet *sheet = &section->sheets[section->sheet_count++];
    *sheet = (Sheet){.heading = heading, .rows = MIN(rows, detail->rows)};
    if (rows > detail->rows)
        sheet->note = phrase("These are the first %s of %s.", amount((double)detail->rows),
                             amount((double)rows));
    return sheet;
}

SheetColumn *add_texts(Sheet *sheet, const char *name, const char **cells)
{
    size_t row = 0;
    while (row < sheet->rows && !*cells[row])
        row++;
    if (row == sheet->rows)
        return NULL;
    if (sheet->width == MOST_SHEET_COLUMNS) {
        sheet->note = sheet->note ? sheet->note : "Further columns are left out.";
        return NULL;
    }
    sheet->columns[sheet->width] = (SheetColumn){.name = name, .cells = cells};
    return &sheet->columns[sheet->width++];
}

static double largest_of(const double *values, size_t count)
{
    double largest = 0;
    for (size_t v = 0; v < count; v++)
        largest = isfinite(values[v]) ? fmax(largest, fabs(values[v])) : largest;
    return largest;
}

// All numbers of a column have the same decimals, and the least still shows two digits.
static int column_decimals(const double *values, size_t count, Notation notation)
{
    const int usual = decimals_for(largest_of(values, count));
    int decimals = 0;
    for (size_t v = 0; v < count; v++) {
        const int most = MAX(usual, MIN(decimals_for(values[v]) - 2, usual + 3));
        const int own = notation == AMOUNTS       ? decimals_needed(values[v], most)
                        : notation == PERCENTAGES ? decimals_needed(100 * values[v], 1)
                                                  : price_decimals(values[v]);
        decimals = MAX(decimals, own);
    }
    return decimals;
}

SheetColumn *add_numbers(Sheet *sheet, const char *name, const double *values, Notation notation)
{
    if (!values)
        return NULL;
    const char **cells = KEPT(const char *, sheet->rows);
    const int decimals = column_decimals(values, sheet->rows, notation);
    for (size_t row = 0; row < sheet->rows; row++)
        cells[row] = notation == PERCENTAGES && !isnan(values[row])
                         ? phrase("%s%%", with_decimals(100 * values[row], decimals))
                         : with_decimals(values[row], decimals);
    SheetColumn *column = add_texts(sheet, name, cells);
    if (column)
        column->is_numeric = true;
    return column;
}

SheetColumn *add_bars(Sheet *sheet, const char *name, const double *values, Notation notation,
                      double full)
{
    SheetColumn *column = add_numbers(sheet, name, values, notation);
    for (size_t row = 0; column && row < sheet->rows; row++)
        if (values[row] < 0)
            return column;
    if (!column)
        return NULL;
    double *bars = KEPT(double, sheet->rows);
    full = fmax(full, largest_of(values, sheet->rows));
    for (size_t row = 0; row < sheet->rows; row++)
        bars[row] = isfinite(values[row]) && full > 0 ? values[row] / full : 0;
    column->bars = bars;
    return column;
}

void add_table_column(Sheet *sheet, const Table *table, size_t column, const size_t *rows,
                      bool has_bars)
{
    // Whole numbers may be years or codes, and coordinates need all their digits.
    const Text own_name = text_of(table->header.names[column]);
    const bool are_amounts =
        has_bars ||
        (holds_numbers(table, column, true) && table->columns[column].forms != ANY_MARK &&
         !text_is_among(own_name,
                        "id,name,center,center_x,center_y,center_lat,center_lon,lat,lon,x,y"));
    const char *name = column_name(table, column), **cells = KEPT(const char *, sheet->rows);
    double *values = KEPT(double, sheet->rows);
    for (size_t r = 0; r < sheet->rows; r++) {
        cells[r] = cell_name(table, rows[r], column);
        values[r] = are_amounts ? table_optional_number(table, rows[r], column) : 0;
    }
    SheetColumn *added =
        has_bars ? add_bars(sheet, name, values, AMOUNTS, 0)
        : are_amounts
            ? add_numbers(sheet, name, values, strstr(name, "price") ? PRICES_AS_THEY_ARE : AMOUNTS)
            : add_texts(sheet, name, cells);
    if (added)
        added->is_numeric = has_bars || table_is_numeric(table, column);
}
