#include "catalog.h"

#include "base/memory.h"
#include "base/message.h"
#include "driver/size_order.h"
#include "table/r_and_pandas.h"
#include "table/stream.h"

#include <math.h>

static uint8_t read_count(const Table *table, size_t row, size_t column)
{
    const double count = table_is_blank(table, row, column) ? 0 : table_number(table, row, column);
    if (count < 0 || count > MOST_PER_SIZE || count != floor(count))
        refuse_cell(table, row, column, "is not a whole number from 0 to 255");
    return (uint8_t)count;
}

// Other columns may be anything, such as a price; but pieces must not vanish from a lot.
static void refuse_other_sizes(const Table *table, size_t row)
{
    for (size_t c = 0; c < table->header.width; c++)
        if (!table->header.taken[c] && is_size_name(text_of(table->header.names[c])) &&
            read_count(table, row, c) > 0)
            refuse_cell(table, row, c, "is in a size that the demand does not have");
}

Lots read_catalog(const char *path, const Header *header, const Demand *demand, const char *by)
{
    Table table = table_read_list(path, header->options, "lots.", "lots");
    warn_of_by_columns(&table.header, by);
    Dictionary sizes = {0};
    for (size_t s = 0; s < demand->sizes; s++)
        dictionary_add(&sizes, text_of(header->names[demand->columns[s]]));
    restore_headings(&table.header, &sizes);
    dictionary_free(&sizes);
    size_t *columns = NEW(size_t, demand->sizes);
    for (size_t s = 0; s < demand->sizes; s++)
        columns[s] =
            named_column(&table.header, text_of(header->names[demand->columns[s]]), "--lots");
    Lots lots = {0};
    uint8_t *lot = NEW(uint8_t, demand->sizes);
    for (size_t row = 0; row < table.rows; row++) {
        refuse_other_sizes(&table, row);
        for (size_t s = 0; s < demand->sizes; s++)
            lot[s] = read_count(&table, row, columns[s]);
        if (pieces_in(lot, demand->sizes) == 0)
            die("%s:%zu: the lot is empty", table.header.file, table.lines[row]);
        add_lot(&lots, lot, demand->sizes);
    }
    free(lot);
    free(columns);
    table_free(&table);
    return lots;
}
