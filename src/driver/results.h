// The three tables of a solver.
#pragma once

#include "base/sort.h"
#include "driver/rules/rule_columns.h"
#include "outcome.h"
#include "tags.h"
#include "write/output.h"

typedef enum { PLAN, GROUPS, SUMMARY, RESULT_TABLES } ResultTable;

typedef struct {
    const Solver *solver;
    Table *table;
    size_t *by_columns, by_count;
    // A part is the rows that agree in the columns of --by, less those that --missing leaves out.
    size_t *part_of;  // each row, or NONE
    size_t *left_out; // of each part
    Buckets parts;
    const size_t *ks;
    size_t k_count;
    Outcome *outcomes; // for each k, one for each part
    const RuleColumns *rules;
    const Tags *tags;
    bool is_sweep, has_start, has_names, is_evaluation;
    size_t warnings, invalid_starts;
    int digits;
} Results;

static inline Outcome *outcome_of(const Results *results, size_t k_index, size_t part)
{
    return &results->outcomes[k_index * results->parts.count + part];
}

static inline Task task_of(const Results *results, size_t k_index, size_t part)
{
    return (Task){.rows = bucket_members(&results->parts, part),
                  .count = bucket_size(&results->parts, part),
                  .k = results->ks[k_index]};
}

// Needs the table and the columns of --by. A value of those whose rows are all left out is no part.
void find_parts_of_input(Results *results);
void check_tag_names(const Results *results);
void write_results(const Results *results, ResultTable which, Output *output);
void results_free(Results *results);
