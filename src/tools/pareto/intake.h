// Streams the rows of the inputs into fronts.
#pragma once

#include "base/dictionary.h"
#include "driver/criteria.h"
#include "front.h"
#include "write/writer.h"

typedef struct {
    InputOptions input;
    ObjectiveLists lists;
    const char *by;
    FrontRules rules;
} IntakeOptions;

typedef struct {
    const IntakeOptions *options;
    Table model; // the first input's header, with no rows. Columns below are its columns.
    size_t *objectives, objective_count;
    double *signs; // -1 for an objective to maximise
    size_t *by_columns, by_count;
    size_t sense_column; // of a summary, or NONE
    bool *is_kept;
    Writer header;
    Dictionary keys; // for each front, its values of --by as fields
    Front *fronts;
    size_t front_capacity;
    size_t rows, skipped;
    Buffer first_skipped;
} Intake;

// The first input decides the columns, and later ones may have them in another order.
void intake_read(Intake *intake, const char *path);
void intake_free(Intake *intake);
