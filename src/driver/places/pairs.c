#include "pairs.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "table/ids.h"
#include "table/number.h"
#include "table/r_and_pandas.h"

#include <math.h>

bool holds_pairs(const Table *table)
{
    const Header *header = &table->header;
    const bool has_places = has_role(header, "lat") || has_role(header, "x");
    return has_role(header, "from") && has_role(header, "to") &&
           (has_role(header, "distance") || !has_places);
}

// Of three columns, those that no name tells are taken in order.
static void find_pair_columns(Table *table, size_t columns[3])
{
    static const char *const ROLES[] = {"from", "to", "distance"};
    Header *header = &table->header;
    const size_t first = header->width > 3 ? count_index_columns(table) : 0;
    for (size_t r = 0; r < 3; r++)
        columns[r] = header->width == first + 3 ? optional_column(header, ROLES[r])
                                                : required_column(header, ROLES[r]);
    for (size_t r = 0; r < 3; r++) {
        for (size_t c = first; columns[r] == NONE && c < header->width; c++)
            columns[r] = header->taken[c] ? NONE : c;
        if (columns[r] == NONE)
            columns[r] = required_column(header, ROLES[r]);
        header->taken[columns[r]] = true;
    }
    if (!header->options->format.no_header &&
        number_form(text_of(header->names[columns[2]])) != NOT_A_NUMBER)
        refuse_data_as_header(header);
}

// The key is the place's fields, each with a NUL after it.
static size_t place_number(Table *places, Dictionary *known, Text key, size_t line)
{
    const size_t number = dictionary_add(known, key);
    if (number == places->rows) {
        Text *fields = NEW(Text, places->header.width);
        for (size_t f = 0; f < places->header.width; f++)
            text_next_item(&key, '\0', &fields[f]);
        table_add_row(places, fields, places->header.width, line);
        free(fields);
    }
    return number;
}

static Table no_places(const Table *table, const size_t *by_columns, size_t by_count)
{
    const char **names = NEW(const char *, by_count + 1);
    for (size_t c = 0; c < by_count; c++)
        names[c] = table->header.names[by_columns[c]];
    names[by_count] = "id";
    Table places = table_like(table, names, by_count + 1);
    places.knows_ids = true;
    places.id_column = by_count;
    free(names);
    return places;
}

Pairs read_pairs(Table *table, const char *by)
{
    size_t by_count = 0, columns[3];
    size_t *by_columns = by ? named_columns(&table->header, by, "--by", &by_count) : NULL;
    table_refuse_short_rows(table);
    find_pair_columns(table, columns);
    Pairs pairs = {no_places(table, by_columns, by_count), NEW(Pair, table->rows), table->rows,
                   columns[2]};
    Dictionary known = {0};
    Buffer key = {0};
    for (size_t row = 0; row < table->rows; row++) {
        Pair *pair = &pairs.pairs[row];
        for (size_t end = 0; end < 2; end++) {
            if (table_is_blank(table, row, columns[end]))
                refuse_cell(table, row, columns[end], "names no place");
            key.length = 0;
            add_row_key(&key, table, row, by_columns, by_count);
            add_row_key(&key, table, row, &columns[end], 1);
            *(end ? &pair->to : &pair->from) =
                place_number(&pairs.places, &known, buffer_text(&key), table->lines[row]);
        }
        if (!table_distances(table, row, columns[2], 1, &pair->distance))
            refuse_cell(table, row, columns[2], "is not a number");
    }
    buffer_free(&key);
    dictionary_free(&known);
    free(by_columns);
    return pairs;
}

static void fill_gaps(const Table *places, double *values)
{
    const size_t order = places->rows, id = places->id_column;
    size_t *by_columns = new_sequence(id), *part = number_by_keys(places, by_columns, id, NULL);
    size_t missing = 0, first = 0, second = 0;
    for (size_t i = 0; i < order; i++)
        for (size_t j = i; j < order; j++) {
            double *there = &values[i * order + j], *back = &values[j * order + i];
            if (isnan(*there) && isnan(*back)) {
                *there = i == j ? 0 : INFINITY;
                if (i != j && part[i] == part[j] && missing++ == 0) {
                    first = i;
                    second = j;
                }
            }
            *back = isnan(*back) ? *there : *back;
            *there = isnan(*there) ? *back : *there;
        }
    Scratch scratches[2];
    const Text a = row_id(places, id, first, scratches),
               b = row_id(places, id, second, scratches + 1);
    if (missing > 0)
        warn("%s: no distance is given for %zu pair%s, such as \"%.*s\" and \"%.*s\"; it is taken "
             "for inf",
             places->header.file, missing, plural(missing), SHOWN(a), SHOWN(b));
    free(by_columns);
    free(part);
}

Matrix take_long_matrix(Table *table, const char *by)
{
    Pairs pairs = read_pairs(table, by);
    const size_t order = pairs.places.rows;
    require_memory((double)order * (double)order * sizeof(double), "the matrix of these pairs",
                   "give coordinates instead");
    double *values = NEW(double, order *order);
    for (size_t cell = 0; cell < order * order; cell++)
        values[cell] = NAN;
    for (size_t row = 0; row < pairs.count; row++) {
        const Pair pair = pairs.pairs[row];
        double *value = &values[pair.from * order + pair.to];
        if (!isnan(*value) && *value != pair.distance)
            refuse_cell(table, row, pairs.distance_column,
                        "differs from the same pair's distance on an earlier line");
        *value = pair.distance;
    }
    if (order > 0)
        fill_gaps(&pairs.places, values);
    free(pairs.pairs);
    table_free(table);
    *table = pairs.places;
    return matrix_of(values, order);
}
