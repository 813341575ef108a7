#include "totals.h"

#include "base/memory.h"
#include "base/message.h"
#include "demand.h"
#include "driver/totals_file.h"
#include "models/lots/instance.h"
#include "table/ids.h"

#include <math.h>

// A demand that was scaled to 1000 may sum to a hair less. If no whole number is near enough, the
// nearest will do.
Range total_around(double pieces, double percent)
{
    const double slack = pieces * (percent / 100 + 1e-9);
    const double low = fmin(ceil(pieces - slack), round(pieces));
    const double high = fmax(floor(pieces + slack), round(pieces));
    if (low > LARGEST_TOTAL)
        die("--total: the limit is %d, and the demand is %.0f", LARGEST_TOTAL, pieces);
    return (Range){(int64_t)fmax(low, 0), (int64_t)fmin(high, (double)UNLIMITED)};
}

static Range read_total(const TotalsFile *file, size_t row, double percent)
{
    static const char EXPECTED[] =
        "is neither a whole number from 0 to 1e9 nor a range such as 900:1100";
    const Text text = row_id(&file->table, file->column, row, &(Scratch){0});
    if (!memchr(text.bytes, ':', text.length)) {
        const double pieces = table_number(&file->table, row, file->column);
        if (pieces < 0 || pieces > LARGEST_TOTAL || pieces != floor(pieces))
            refuse_cell(&file->table, row, file->column, EXPECTED);
        return total_around(pieces, isnan(percent) ? 0 : percent);
    }
    size_t low = 0, high = 0;
    if (!range_parse(text, &low, &high) || high > LARGEST_TOTAL)
        refuse_cell(&file->table, row, file->column, EXPECTED);
    if (!isnan(percent))
        refuse_cell(&file->table, row, file->column, "is a range, so --total cannot widen it");
    return (Range){(int64_t)low, (int64_t)high};
}

Range *read_totals(const char *path, Table *input, const char *by, double percent)
{
    TotalsFile file = read_totals_file(path, input->header.options, by);
    size_t count = 0, *columns = named_columns(&input->header, by, "--by", &count);
    Range *totals = NEW(Range, input->rows);
    Buffer key = {0};
    for (size_t row = 0; row < input->rows; row++) {
        key.length = 0;
        add_row_key(&key, input, row, columns, count);
        if (!is_left_out(input, row))
            totals[row] = read_total(&file, row_of_total(&file, buffer_text(&key)), percent);
    }
    buffer_free(&key);
    free(columns);
    totals_file_free(&file);
    return totals;
}
