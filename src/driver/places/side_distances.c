#include "side_distances.h"

#include "base/memory.h"
#include "base/message.h"
#include "pair_columns.h"
#include "table/ids.h"
#include "table/missing.h"
#include "table/r_and_pandas.h"
#include "table/stream.h"
#include "write/format.h"

// However few the rows, these are what a GIS calls them in its tables of distances.
static void take_gis_ids(Table *input)
{
    for (size_t c = input->header.width; c-- > 0;)
        if (!input->header.taken[c] &&
            text_is_among(text_of(input->header.names[c]), "fid,objectid,oid,oid_,gid,ogc_fid"))
            input->id_column = c;
}

Table open_side_distances(Table *input, const DistanceOptions *options, const char *by)
{
    if (options->columns)
        die("give either --distances or --columns");
    if (id_beside_places(input) == NONE && !assigned_name(&input->header, "id"))
        take_gis_ids(input);
    const Table side = table_read(options->path, input->header.options, "distances.");
    if (side.rows == 0)
        die("%s: there is a header, but no distances", side.header.file);
    if (holds_pairs(&side))
        warn_of_by_columns(&side.header, by);
    return side;
}

size_t find_id(const Dictionary *ids, Text id)
{
    const size_t number = dictionary_find(ids, id);
    return number != NONE ? number : dictionary_find(ids, original_integer(id, &(Scratch){0}));
}

size_t count_joined(Table *input, const Dictionary *ids)
{
    const size_t column = id_column(input);
    size_t count = 0;
    for (size_t row = 0; row < input->rows; row++)
        count += find_id(ids, row_id(input, column, row, &(Scratch){0})) != NONE;
    return count;
}

size_t *join_to_side(Table *input, const Dictionary *ids, const char *side_file)
{
    const Header *header = &input->header;
    const size_t column = id_column(input);
    size_t *numbers = NEW(size_t, input->rows), absent = 0, first = 0;
    Scratch scratch;
    for (size_t row = input->rows; row-- > 0;) {
        const size_t number = find_id(ids, row_id(input, column, row, &scratch));
        numbers[row] = number == NONE ? 0 : number;
        if (number != NONE)
            continue;
        leave_out(input, row, "its distances are missing");
        absent++;
        first = row;
    }
    const Text id = absent ? row_id(input, column, first, &scratch) : text_of("");
    if (absent > 0 && absent == input->rows)
        die("%s: none of its ids, such as \"%.*s\", is in %s; name their column with -c id=NAME",
            header->file, SHOWN(id), side_file);
    if (absent > 0 && header->options->missing != SKIP_MISSING)
        die("%s:%zu: \"%.*s\" is not in %s%s", header->file, input->lines[first], SHOWN(id),
            side_file, offer_skipping(header->options, absent, &(Buffer){0}));
    if (column == NONE && !assigned_name(header, "id"))
        warn("%s: with no ids, rows are joined to %s by their numbers; choose with -c id=NAME",
             header->file, side_file);
    return numbers;
}
