// One problem, from the driver's task to the checked outcome.
#pragma once

#include "demand.h"
#include "driver/outcome.h"
#include "models/lots/instance.h"

typedef enum { BEST_METHOD = 1, SCORE_METHOD } Method;

typedef struct {
    Demand demand;
    Lots catalog; // empty if the ranges decide
    Range per_size, lot_size, multiplier, total;
    double tolerance; // in percent of the demand, in place of the total; NaN for none
    Range *totals;    // for each row, in place of both; or NULL
    double norm, under, over, open_cost;
    size_t min_lots;
    bool doubts_single_pieces; // the user has not said how small a lot may be
    Method method;
} Request;

// The context of each is a Request.
void solve_lotfit(const void *context, const Task *task, Outcome *outcome);
void evaluate_lotfit(const void *context, const Task *task, const GivenPlan *given,
                     Outcome *outcome);
bool formulate_lotfit(const void *context, const Task *task, Model *model, Outcome *outcome);
