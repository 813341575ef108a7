// The judge of the user's rules, for every model. It reads them as they were stated, and calls
// nothing of the search.
#pragma once

#include "instance.h"
#include "models/violations.h"

typedef struct {
    const size_t *group_of; // NONE for a row with none
    size_t groups;
    const size_t *names; // for each group, one of the start's or NONE; NULL if there is no start
    const double
        *distances; // of each row, to its centre or else its group's farthest row; may be NULL
} JudgedPlan;

typedef struct {
    double value;
    Span allowed;
} GroupSum;

typedef struct {
    double cost; // of the moves, and of the rows that stay out
    size_t moves;
    GroupSum *sums; // for each group, one for each of the rules' sums
    Violations violations;
} RulesEvaluation;

RulesEvaluation evaluate_rules(const Rules *rules, const JudgedPlan *plan);
void rules_evaluation_free(RulesEvaluation *evaluation);
