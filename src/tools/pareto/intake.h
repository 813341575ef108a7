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

// Whether a column has one value throughout.
typedef struct {
    Buffer first;
    bool differs;
} Sameness;

typedef struct {
    const IntakeOptions *options;
    Table model; // the first input's header, and what later summaries add. Columns below are its.
    size_t first_width; // of the first input
    size_t *objectives, objective_count;
    double *signs; // -1 for an objective to maximise
    size_t *by_columns, by_count;
    bool trades_k; // against the objective of a summary

    Sameness objective_names, units; // of such summaries
    bool *is_kept;
    Writer header;
    Dictionary keys; // for each front, its values of --by as fields, less the empty ones at the end
    Front *fronts;
    size_t front_capacity;
    size_t rows, skipped, invalid;
    Buffer first_skipped;
} Intake;

// The first input decides the columns, and later ones may have them in another order. Summaries
// may differ in their columns, and are gathered by name.
void intake_read(Intake *intake, const char *path);
// Puts the fields of a stored row, or of the header, in their order for the output.
void put_gathered(const Intake *intake, Text fields, Writer *writer);
void intake_free(Intake *intake);
