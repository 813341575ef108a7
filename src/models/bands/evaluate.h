// The judge of price lists. It reads the rows and the rules, and calls nothing of the search.
#pragma once

#include "instance.h"
#include "models/violations.h"

typedef struct {
    size_t *groups; // for each row, or NONE
    size_t group_count;
    double *prices; // for each group, none of which is empty
} PriceList;

typedef struct {
    double low, high, weight, offset;
} BandFigures;

typedef struct {
    double objective, revenue;
    double *offsets; // of the rows, with their signs; NaN for one with no group and no price
    BandFigures *bands;
    Violations violations; // whose rows are the problem's
} BandEvaluation;

BandEvaluation evaluate_prices(const Instance *instance, const PriceList *list);
void band_evaluation_free(BandEvaluation *evaluation);
