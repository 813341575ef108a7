// Which totals k lot types can make up. Only their numbers of pieces matter for that.
#pragma once

#include "instance.h"
#include "methods/budget.h"

typedef enum { ANY_TOTAL, LEAST_TOTAL, GREATEST_TOTAL } Aim;

// So many branches get so many lots among them, of this many pieces each.
typedef struct {
    int64_t size, branches, lots;
} Share;

typedef struct {
    bool is_found, is_sure; // not sure if the budget ended first
    int64_t total;
    Share *shares; // a way to make it up
    size_t count;
} Reach;

// Looks for a total in the range.
Reach reach_total(const Instance *instance, Range range, Aim aim, const Budget *budget);
void reach_free(const Reach *reach);

// Narrows the range to what lots of these sizes could make up, judging by their extremes and their
// common divisor alone. It may become empty.
Range narrow_total(Range range, const int64_t *sizes, size_t count, int64_t branches,
                   Range multiplier);
