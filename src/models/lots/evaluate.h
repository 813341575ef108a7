// The judge of orders. It reads the demand and the rules, and calls nothing of the search.
#pragma once

#include "instance.h"
#include "models/violations.h"

typedef struct {
    double lots, pieces, deviation;
    double shortage, surplus; // in pieces
    double takers;            // the branches that get anything
} Delivery;

typedef struct {
    double objective, open_cost;
    Delivery total;
    Delivery *deliveries; // for each row of the input; NaN for one that has no lot
    Delivery *orders;     // the sums for each of the plan's lots
    Violations violations;
} LotEvaluation;

// A branch's lot may be NONE.
LotEvaluation evaluate_order(const Instance *instance, const Plan *plan);
void lot_evaluation_free(LotEvaluation *evaluation);
