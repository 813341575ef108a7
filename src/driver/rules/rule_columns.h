// What the rules need of the input, read once for all problems.
#pragma once

#include "base/dictionary.h"
#include "links.h"
#include "models/rules/instance.h"
#include "rule_options.h"

// A column's values, numbered.
typedef struct {
    const char *option, *column;
    size_t *value_of; // each row, or NONE
    Dictionary values;
} ValueColumn;

typedef struct {
    const RuleOptions *options;
    // Each rule's arrays have all rows of the table.
    LimitedSum *sums;
    size_t sum_count;
    ValueColumn *categories, *linking;
    size_t category_count, linking_count;
    LinkFile links, neighbors;
    bool *is_pinned;     // NULL for none
    double *out_amounts; // likewise
} RuleColumns;

// Marks the columns as taken, so that they pass for no coordinates, and leaves out rows that lack
// an amount. It comes before the places are read.
void take_rule_columns(const RuleOptions *options, Table *table);
// Those may change the table, and so this comes after.
RuleColumns read_rule_columns(const RuleOptions *options, Table *table);
void rule_columns_free(RuleColumns *columns);

// For these rows of the table, in order. The rules take over the homes, which may be all zeros.
Rules rules_for_rows(const RuleColumns *columns, const size_t *rows, size_t count, size_t k,
                     Homes homes);
