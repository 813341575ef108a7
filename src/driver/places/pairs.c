#include "pairs.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "given.h"
#include "table/ids.h"
#include "table/missing.h"

#include <math.h>

// A matrix with more cells than the first, and than the second for each pair, is kept sparse.
static const double MOST_DENSE_CELLS = 1e5, CELLS_PER_PAIR = 12;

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

static void skip_nameless_pairs(Table *table, const PairColumns *columns)
{
    Misses misses = {.table = table};
    for (size_t row = 0; row < table->rows; row++)
        for (size_t end = 0; end < 2; end++)
            if (table_is_blank(table, row, columns->ends[end]))
                miss_cell(&misses, row, columns->ends[end], "names no place");
    refuse_misses(&misses);
    warn_of_left_out(table);
}

Pairs read_pairs(Table *table, const DistanceOptions *options, const char *by)
{
    size_t by_count = 0,
           *by_columns = by ? named_columns(&table->header, by, "--by", &by_count) : NULL;
    table_refuse_short_rows(table);
    Pairs pairs = {.places = no_places(table, by_columns, by_count),
                   .pairs = NEW(Pair, table->rows),
                   .columns = take_pair_columns(table)};
    skip_nameless_pairs(table, &pairs.columns);
    pairs.rows = kept_rows(table, &pairs.count);
    GivenCells cells = given_cells(table, options);
    Dictionary known = {0};
    Buffer key = {0};
    for (size_t p = 0; p < pairs.count; p++) {
        const size_t row = pairs.rows[p];
        size_t places[2];
        for (size_t end = 0; end < 2; end++) {
            key.length = 0;
            add_row_key(&key, table, row, by_columns, by_count);
            add_row_key(&key, table, row, &pairs.columns.ends[end], 1);
            places[end] = place_number(&pairs.places, &known, buffer_text(&key), table->lines[row]);
        }
        pairs.pairs[p] =
            (Pair){places[0], places[1], given_distance(&cells, row, pairs.columns.distance)};
    }
    table_mark_read(table, pairs.columns.distance);
    warn_of_given(&cells);
    buffer_free(&key);
    dictionary_free(&known);
    free(by_columns);
    return pairs;
}

void pairs_free(Pairs *pairs)
{
    FREE_ALL(pairs->pairs, pairs->rows);
}

void store_distance(const Table *table, const Pairs *pairs, size_t pair, double *value)
{
    if (!isnan(*value) && *value != pairs->pairs[pair].distance)
        refuse_cell(table, pairs->rows[pair], pairs->columns.distance,
                    "differs from the same pair's distance on an earlier line");
    *value = pairs->pairs[pair].distance;
}

// Two lists of places may both be numbered from 1, and then a place is not the nearest to itself.
static bool doubt_one_set(const Pairs *pairs)
{
    typedef struct {
        bool is_origin, is_destination;
        double least, own;
    } Place;
    Place *places = NEW(Place, pairs->places.rows);
    size_t loops = 0, long_loops = 0, shared = 0;
    for (const Pair *pair = pairs->pairs; pair < pairs->pairs + pairs->count; pair++) {
        Place *origin = &places[pair->from];
        origin->least = origin->is_origin ? MIN(origin->least, pair->distance) : pair->distance;
        origin->own = pair->from == pair->to ? pair->distance : origin->own;
        origin->is_origin = places[pair->to].is_destination = true;
        loops += pair->from == pair->to;
    }
    for (const Place *place = places; place < places + pairs->places.rows; place++) {
        shared += place->is_origin && place->is_destination;
        long_loops += place->own > MAX(place->least, 0) && isfinite(place->own);
    }
    free(places);
    // As many pairs as places are more than a few couples.
    const bool are_two =
        3 * long_loops > loops || (shared == 0 && pairs->count >= pairs->places.rows);
    if (are_two)
        warn("%s: the origins and destinations look like two sets, as %s, but count as one; if the "
             "destinations are sites, give them to capclust with --sites",
             pairs->places.header.file, shared ? "places are far from themselves" : "none is both");
    return are_two;
}

// Pairs that the table lacks, and the first of them.
typedef struct {
    size_t count, from, to;
} Lack;

static void note_lack(Lack *lack, size_t from, size_t to)
{
    if (lack->count++ == 0)
        *lack = (Lack){1, from, to};
}

static void warn_of_lack(const Table *places, Lack lack, const char *what, const char *effect)
{
    Scratch scratches[2];
    const Text from = row_id(places, places->id_column, lack.from, scratches),
               to = row_id(places, places->id_column, lack.to, scratches + 1);
    warn("%s: %s is given for %zu pair%s, such as \"%.*s\" and \"%.*s\"; %s", places->header.file,
         what, lack.count, plural(lack.count), SHOWN(from), SHOWN(to), effect);
}

// Room for the diagonal and for these pairs, both ways.
static Matrix sparse_matrix(const Pairs *pairs)
{
    const size_t order = pairs->places.rows, count = 2 * pairs->count + order;
    Ranked *cells = NEW(Ranked, count);
    for (size_t p = 0; p < pairs->count; p++) {
        cells[2 * p] = (Ranked){(double)pairs->pairs[p].from, pairs->pairs[p].to};
        cells[2 * p + 1] = (Ranked){(double)pairs->pairs[p].to, pairs->pairs[p].from};
    }
    for (size_t place = 0; place < order; place++)
        cells[2 * pairs->count + place] = (Ranked){(double)place, place};
    sort_ranked(cells, count);
    Matrix matrix = {
        .order = order, .starts = NEW(size_t, order + 1), .columns = NEW(uint32_t, count)};
    size_t kept = 0;
    for (const Ranked *cell = cells; cell < cells + count; cell++)
        if (cell == cells || cell[-1].key != cell->key || cell[-1].index != cell->index) {
            matrix.columns[kept++] = (uint32_t)cell->index;
            matrix.starts[(size_t)cell->key + 1] = kept;
        }
    free(cells);
    matrix.values = NEW(double, kept);
    matrix.backs = NEW(double, kept);
    return matrix;
}

// Its values are NaN.
static Matrix blank_matrix(const Pairs *pairs)
{
    const size_t order = pairs->places.rows;
    const double cells = (double)order * (double)order;
    const bool is_sparse =
        cells > MOST_DENSE_CELLS && cells > CELLS_PER_PAIR * (double)pairs->count;
    if (!is_sparse)
        require_memory(cells * sizeof(double), "the matrix of these pairs",
                       "give coordinates instead");
    const Matrix matrix = is_sparse ? sparse_matrix(pairs)
                                    : (Matrix){.values = NEW(double, order *order), .order = order};
    for (size_t cell = 0; cell < (is_sparse ? matrix.starts[order] : order * order); cell++)
        matrix.values[cell] = NAN;
    return matrix;
}

// The pairs within a part of --by that a sparse matrix has no cell for, or a dense one no value.
static Lack find_lack(const Table *places, const Matrix *matrix)
{
    size_t *by_columns = new_sequence(places->id_column), count = 0,
           *part_of = number_by_keys(places, by_columns, places->id_column, &count);
    Buckets parts = buckets_of(part_of, places->rows, count);
    size_t *seen = NEW(size_t, count);
    Lack lack = {0};
    for (size_t i = 0; i < places->rows; i++) {
        const size_t part = part_of[i], *later = bucket_members(&parts, part) + ++seen[part],
                     *end = bucket_members(&parts, part + 1);
        if (matrix->starts && lack.count > 0) {
            lack.count += (size_t)(end - later);
            for (size_t cell = matrix->starts[i]; cell < matrix->starts[i + 1]; cell++)
                lack.count -= matrix->columns[cell] > i && part_of[matrix->columns[cell]] == part;
            continue;
        }
        for (; later < end; later++) {
            const size_t cell = cell_of(matrix, i, *later);
            if (cell == NONE ||
                (isnan(matrix->values[cell]) && isnan(matrix->values[cell_of(matrix, *later, i)])))
                note_lack(&lack, i, *later);
        }
    }
    buckets_free(&parts);
    FREE_ALL(by_columns, part_of, seen);
    return lack;
}

// Returns the pairs that had only one way.
static Lack complete_matrix(Matrix *matrix)
{
    Lack one_way = {0};
    for (size_t i = 0; i < matrix->order; i++)
        for (size_t cell = cell_of(matrix, i, i),
                    end = matrix->starts ? matrix->starts[i + 1] : (i + 1) * matrix->order;
             cell < end; cell++) {
            const size_t j = matrix->starts ? matrix->columns[cell] : cell - i * matrix->order,
                         mirror = cell_of(matrix, j, i);
            double *there = &matrix->values[cell], *back = &matrix->values[mirror];
            if (isnan(*there) && isnan(*back)) {
                *there = *back = i == j ? 0 : INFINITY;
            } else if (isnan(*there) || isnan(*back)) {
                *there = *back = isnan(*there) ? *back : *there;
                note_lack(&one_way, i, j);
            }
            matrix->is_asymmetric |= *there != *back;
            matrix->has_negatives |= i != j && MIN(*there, *back) < 0;
            if (matrix->backs) {
                matrix->backs[cell] = *back;
                matrix->backs[mirror] = *there;
            }
        }
    return one_way;
}

Matrix take_long_matrix(Table *table, const DistanceOptions *options, const char *by)
{
    Pairs pairs = read_pairs(table, options, by);
    Matrix matrix = blank_matrix(&pairs);
    for (size_t p = 0; p < pairs.count; p++)
        store_distance(table, &pairs, p,
                       &matrix.values[cell_of(&matrix, pairs.pairs[p].from, pairs.pairs[p].to)]);
    const bool may_warn = matrix.order > 0 && !doubt_one_set(&pairs);
    const Lack both_ways = may_warn ? find_lack(&pairs.places, &matrix) : (Lack){0},
               one_way = complete_matrix(&matrix);
    if (both_ways.count > 0)
        warn_of_lack(&pairs.places, both_ways, "no distance", "it is taken for inf");
    if (may_warn && one_way.count > 0 && matrix.is_asymmetric)
        warn_of_lack(&pairs.places, one_way, "only one way",
                     "the way back is taken for the same, unless it is listed as inf");
    pairs_free(&pairs);
    table_free(table);
    *table = pairs.places;
    return matrix;
}
