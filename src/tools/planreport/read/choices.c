#include "choices.h"

#include "base/sort.h"
#include "cells.h"
#include "models/front/choice.h"
#include "models/front/dominance.h"
#include "rows.h"
#include "table/ids.h"
#include "table/numeric.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/words.h"

#include <math.h>

// Appends a row as pareto sees it, unless a value is missing.
static bool add_signed(const Choices *choices, size_t row, Vectors *vectors)
{
    bool is_whole = true;
    for (size_t d = 0; d < vectors->dimensions; d++) {
        const double value = vector_at(&choices->values, row)[d];
        vector_at(vectors, vectors->count)[d] = choices->aims[d].sign * value;
        is_whole = is_whole && !isnan(value);
    }
    vectors->count += is_whole;
    return is_whole;
}

void settle_front(Choices *choices)
{
    const size_t count = choices->values.count, dimensions = choices->values.dimensions;
    Vectors vectors = {KEPT(double, (count + 1) * dimensions), 0, dimensions};
    size_t *rows = KEPT(size_t, count + 1);
    for (size_t row = 0; row < count; row++) {
        rows[vectors.count] = row;
        add_signed(choices, row, &vectors);
    }
    const uint32_t *ranks = keep(rank_vectors(&vectors, false, false, 1));
    const size_t whole = vectors.count;
    choices->is_on_front = KEPT(bool, count);
    vectors.count = 0;
    for (size_t v = 0; v < whole; v++)
        if (ranks[v] == 1) {
            rows[vectors.count] = rows[v];
            choices->is_on_front[rows[v]] = add_signed(choices, rows[v], &vectors);
        }
    choices->front_count = vectors.count;
    bool bends = false;
    const size_t knee = vectors.count > 2 ? find_knee(&vectors, &bends) : 0;
    choices->knee = bends ? rows[knee] : NONE;
}

// Without lists, the objectives are a guess, which pareto's own verdict overrules.
static void heed_ranks(Choices *choices, const double *ranks)
{
    // Rows that are a front stay one with any further columns, so those prove nothing.
    bool agrees = choices->values.dimensions <= 2;
    choices->front_count = 0;
    for (size_t row = 0; row < choices->values.count; row++) {
        const bool is_on_front = !ranks || ranks[choices->rows[row]] == 1;
        agrees = agrees && choices->is_on_front[row] == is_on_front;
        choices->is_on_front[row] = is_on_front;
        choices->front_count += is_on_front;
    }
    if (agrees)
        return;
    choices->knee = NONE;
    Aim *unknown = keep(CLONE(choices->aims, choices->values.dimensions));
    for (size_t d = 0; d < choices->values.dimensions; d++)
        unknown[d].sign = 0;
    choices->aims = unknown;
}

static void read_values(const Table *table, size_t names, Choices *choices)
{
    Vectors *values = &choices->values;
    values->values = KEPT(double, values->count * values->dimensions);
    choices->shows_names = names != NONE;
    choices->names = names == NONE ? NULL : KEPT(const char *, values->count);
    for (size_t r = 0; r < values->count; r++) {
        for (size_t d = 0; d < values->dimensions; d++)
            vector_at(values, r)[d] =
                table_optional_number(table, choices->rows[r], choices->aims[d].column);
        if (names != NONE)
            choices->names[r] = cell_name(table, choices->rows[r], names);
    }
}

static void find_series(const Table *table, size_t column, size_t names, Choices *choices)
{
    const Buckets series = rows_by_keys(table, choices->rows, choices->values.count, &column, 1);
    choices->series = KEPT(Choices, series.count);
    choices->series_count = series.count;
    for (size_t s = 0; s < series.count; s++) {
        choices->series[s] =
            (Choices){.label = cell_name(table, *bucket_members(&series, s), column),
                      .rows = bucket_members(&series, s),
                      .aims = choices->aims,
                      .values = {NULL, bucket_size(&series, s), choices->values.dimensions}};
        read_values(table, names, &choices->series[s]);
        settle_front(&choices->series[s]);
    }
}

Choices *read_choices(Table *table, const ObjectiveLists *lists, const char *by, size_t series,
                      size_t *count)
{
    Header *header = &table->header;
    const size_t rank = column_named(table, "rank");
    if (rank != NONE)
        header->taken[rank] = true;
    size_t by_count = 0, dimensions = 0;
    const size_t *by_columns =
        by && *by ? keep(named_columns(header, by, "--by", &by_count)) : NULL;
    double *signs = KEPT(double, header->width);
    const size_t *columns = keep(lists->count ? listed_objectives(header, lists, signs, &dimensions)
                                              : numeric_columns(table, "objective", &dimensions));
    Aim *aims = KEPT(Aim, dimensions);
    for (size_t d = 0; d < dimensions; d++)
        aims[d] = (Aim){column_name(table, columns[d]), lists->count ? signs[d] : 1, columns[d]};
    const size_t names = name_column(table, id_column(table)),
                 *part_of = keep(number_by_keys(table, by_columns, by_count, count));
    const double *ranks = lists->count ? NULL : numbers_of(table, rank);
    const Buckets parts = buckets_of(part_of, table->rows, *count);
    Choices *choices = KEPT(Choices, *count);
    for (size_t p = 0; p < *count; p++) {
        const size_t *rows = bucket_members(&parts, p);
        choices[p] = (Choices){.label = label_of(table, *rows, by_columns, by_count),
                               .rows = rows,
                               .aims = aims,
                               .values = {NULL, bucket_size(&parts, p), dimensions}};
        read_values(table, names, &choices[p]);
        settle_front(&choices[p]);
        if (lists->count == 0)
            heed_ranks(&choices[p], ranks);
        if (series != NONE)
            find_series(table, series, names, &choices[p]);
    }
    keep(parts.members);
    free(parts.starts);
    return choices;
}
