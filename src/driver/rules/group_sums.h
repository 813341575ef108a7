// The columns of the groups that show each limited sum, and then its two limits.
#pragma once

#include "models/rules/evaluate.h"
#include "rule_columns.h"
#include "write/writer.h"

// A sum has its column's name, unless the table has that already.
void put_sum_names(Writer *writer, const RuleColumns *columns);
// For one group, which has an entry for each of the rules' sums.
void put_sums(Writer *writer, const RuleColumns *columns, const GroupSum *sums);
