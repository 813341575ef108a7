#include "choices.h"

#include "../words.h"
#include "front/choice.h"
#include "front/dominance.h"
#include "ids.h"
#include "message.h"
#include "numeric.h"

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
        const bool is_on_front = !ranks || ranks[row] == 1;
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
    inform("there is no knee without the objectives; give pareto's --min and --max here too");
}

Choices read_choices(Table *table, const ObjectiveLists *lists)
{
    Header *header = &table->header;
    const size_t rank = column_named(table, "rank");
    if (rank != NONE)
        header->taken[rank] = true;
    size_t count = 0;
    double *signs = KEPT(double, header->width);
    const size_t *columns = keep(lists->count ? listed_objectives(header, lists, signs, &count)
                                              : numeric_columns(table, "objective", &count));
    Aim *aims = KEPT(Aim, count);
    Choices choices = {.aims = aims,
                       .values = {KEPT(double, table->rows *count), table->rows, count}};
    for (size_t d = 0; d < count; d++) {
        aims[d] = (Aim){column_name(table, columns[d]), lists->count ? signs[d] : 1, columns[d]};
        for (size_t row = 0; row < table->rows; row++)
            vector_at(&choices.values, row)[d] = table_optional_number(table, row, columns[d]);
    }
    const size_t id = id_column(table);
    choices.names = id == NONE ? NULL : KEPT(const char *, table->rows);
    for (size_t row = 0; id != NONE && row < table->rows; row++)
        choices.names[row] = cell_name(table, row, id);
    choices.shows_names = id != NONE;
    settle_front(&choices);
    if (lists->count == 0)
        heed_ranks(&choices, numbers_of(table, rank));
    return choices;
}
