// Rows to choose from, with their front and its knee.
#pragma once

#include "front/objectives.h"
#include "front/vectors.h"
#include "shape.h"

typedef struct {
    const char *name;
    double sign; // -1 if more is better, and 0 if that is not known
    size_t column;
} Aim;

typedef struct {
    const Aim *aims;
    Vectors values;       // as they are shown; NaN in a row that has no result
    const double *bounds; // of the last aim; may be NULL
    const char **names;   // of the rows, or NULL
    bool shows_names;     // beside the front, as they say more than the axes
    // What settle_front finds.
    bool *is_on_front;
    size_t front_count, knee; // NONE for no knee
} Choices;

void settle_front(Choices *choices);
// The rows of pareto's output. Where the lists are empty, as pareto would judge them, if it can
// have done so; else all rows of rank 1 are the front, and there is no knee.
Choices read_choices(Table *table, const ObjectiveLists *lists);
