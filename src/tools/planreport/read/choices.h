// Rows to choose from, with their front and its knee.
#pragma once

#include "driver/criteria.h"
#include "models/front/vectors.h"
#include "table/table.h"

typedef struct {
    const char *name;
    double sign; // -1 if more is better, and 0 if that is not known
    size_t column;
} Aim;

typedef struct Choices {
    const char *label;  // the values of --by
    const size_t *rows; // of the table
    const Aim *aims;
    Vectors values;       // as they are shown; NaN in a row that has no result
    const double *bounds; // of the last aim; may be NULL
    const char **names;   // of the rows, or NULL
    bool shows_names;     // beside the front, as they say more than the axes
    // What settle_front finds.
    bool *is_on_front;
    size_t front_count, knee; // NONE for no knee
    struct Choices *series;   // the same rows, apart for each value of --series; or NULL
    size_t series_count;
} Choices;

void settle_front(Choices *choices);
// The rows of pareto's output, apart for each value of `by`, which may be NULL, and with the series
// of a column, which may be NONE. Where the lists are empty, the rows of rank 1 are the front, and
// there is a knee only if pareto's defaults explain it.
Choices *read_choices(Table *table, const ObjectiveLists *lists, const char *by, size_t series,
                      size_t *count);
