#include "given.h"

#include "base/message.h"
#include "table/ids.h"
#include "table/number.h"
#include "table/table.h"
#include "write/format.h"

#include <math.h>

GivenCells given_cells(const Table *table, const DistanceOptions *options)
{
    GivenCells cells = {.table = table, .options = options};
    if (!options->no_route || !number_parse(text_of(options->no_route), '.', &cells.no_route))
        cells.no_route = NAN;
    return cells;
}

static double read_unusual(const GivenCells *cells, size_t row, size_t column)
{
    Scratch scratch;
    const Text text = row_id(cells->table, column, row, &scratch);
    const char *no_route = cells->options->no_route, *complaint = NULL;
    if (means_no_value(text))
        return NAN;
    if (number_is_infinity(text) || (no_route && text_same_name(text, text_of(no_route))))
        return INFINITY;
    // Some programs write the greatest number that they have.
    double value = 0;
    if (number_parse(text, '.', &value) && value > LARGEST_INPUT)
        return value == cells->no_route ? INFINITY : NAN;
    value = table_try_number(cells->table, row, column, &complaint);
    if (!complaint)
        return value;
    Buffer advice = {0};
    buffer_printf(&advice, "%s%s", complaint,
                  is_digit(*text.bytes) || number_form(text)
                      ? ""
                      : "; if it means that there is no route, name it with --no-route");
    refuse_cell(cells->table, row, column, buffer_string(&advice));
}

static double read_one(const GivenCells *cells, size_t row, size_t column)
{
    const double value = table_is_plain(cells->table, row, column)
                             ? table_number(cells->table, row, column)
                             : read_unusual(cells, row, column);
    return value == cells->no_route ? INFINITY : value;
}

bool read_given(const GivenCells *cells, size_t row, size_t first_column, size_t count,
                double *values)
{
    if (!(cells->no_route >= 0) &&
        table_plain_numbers(cells->table, row, first_column, count, values))
        return true;
    bool is_complete = true;
    for (size_t c = 0; c < count; c++) {
        values[c] = read_one(cells, row, first_column + c);
        is_complete = is_complete && !isnan(values[c]);
    }
    return is_complete;
}

double settle_given(GivenCells *cells, double value, CellName name)
{
    if (isnan(value) && cells->gaps++ == 0)
        cells->first_gap = name;
    if (!(value < 0))
        return isnan(value) ? INFINITY : value;
    if (cells->options->forbids_negatives) {
        Scratch scratch;
        const char *number = number_string(value, &scratch);
        die("%s:%zu: column \"%.*s\": \"%s\" is negative; if it means that there is no route, give "
            "--no-route %s",
            cells->table->header.file, name.line, SHOWN(text_of(name.column)), number, number);
    }
    cells->negatives_differ |= cells->negatives++ > 0 && value != cells->negative;
    cells->negative = value;
    return value;
}

double given_distance(GivenCells *cells, size_t row, size_t column)
{
    const double value = read_one(cells, row, column);
    return value >= 0 ? value
                      : settle_given(cells, value,
                                     (CellName){cells->table->lines[row],
                                                cells->table->header.names[column]});
}

void warn_of_given(const GivenCells *cells)
{
    const char *file = cells->table->header.file, *no_route = cells->options->no_route;
    if (cells->gaps > 0 && !cells->options->confirms_gaps)
        warn("%s:%zu: column \"%.*s\": the distance is missing; %zu such cell%s taken for inf, "
             "which --no-route '' confirms",
             file, cells->first_gap.line, SHOWN(text_of(cells->first_gap.column)), cells->gaps,
             cells->gaps == 1 ? " is" : "s are");
    Scratch scratch;
    const char *number = number_string(cells->negative, &scratch);
    if (cells->negatives > 0 && !cells->negatives_differ && !no_route)
        warn("%s: %s is the only negative distance, and counts as the nearest; if it means that "
             "there is no route, give --no-route %s",
             file, number, number);
}
