#include "marks.h"

#include "base/memory.h"
#include "base/message.h"
#include "table/ids.h"

bool *read_marks(Table *table, const char *name, const char *option)
{
    const size_t column = named_column(&table->header, text_of(name), option);
    bool *is_marked = NEW(bool, table->rows);
    size_t doubtful = NONE;
    for (size_t row = table->rows; row-- > 0;) {
        Scratch scratch;
        const Text text = row_key(table, column, row, &scratch);
        is_marked[row] = !table_is_blank(table, row, column) && !text_is_among(text, "0,no,false");
        doubtful =
            is_marked[row] && text_is_among(text, "n,f,off,none,nein,falsch,non,faux,nee,falso,-")
                ? row
                : doubtful;
    }
    Scratch scratch;
    if (doubtful != NONE)
        warn("%s:%zu: %s: \"%.*s\" marks its row; only an empty cell, 0, no and false do not",
             table->header.file, table->lines[doubtful], option,
             SHOWN(row_id(table, column, doubtful, &scratch)));
    return is_marked;
}
