// Names a plan's groups, has the user's rules judged, and adds the columns that come of both.
#pragma once

#include "driver/outcome.h"
#include "rule_columns.h"

// The outcome has a plan, and what its model's judge says of it.
void judge_by_rules(const RuleColumns *columns, const Rules *rules, bool are_names_numbers,
                    Outcome *outcome);
