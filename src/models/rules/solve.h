// The strategy under rules, for any model: quick proofs that there is no plan; the model's own
// solver for a seed and a bound; and then the search and a proof in turns.
#pragma once

#include "clash.h"

typedef struct {
    size_t *group_of, *centers; // the best plan, or else the nearest try; NULL after a clash
    bool is_valid;
    double cost;
    Bound bound; // with no valid plan, it is exhausted if there is none
    bool may_leave_out_less;
    Clash clash;
} RuledAnswer;

// The start may be all zeros.
RuledAnswer solve_with_rules(const Rules *rules, const RuledModel *model, const Seed *start,
                             const Budget *budget);
void ruled_answer_free(RuledAnswer *answer);

// For --write-lp. False, with the clash, if it is plain that there is no plan.
bool formulate_with_rules(const Rules *rules, const RuledModel *model, Model *program,
                          Clash *clash);
