// The tuning numbers that all of capclust's objectives share. Each one's strategy has its own
// beside it. Work counts in looks at a cost, of which a second has about 1e9.
#pragma once

#include "instance.h"
#include "methods/budget.h"

// What a whole search gets without a time limit: much for each row of a small problem, up to a
// limit, and beyond that more for the square root of the rows, and for each row up to
// a number at which a run takes most of a minute.
static const double SMALL_ROW_WORK = 1e7, MOST_SMALL_WORK = 8e8, SQRT_WORK = 1.5e7,
                    ROW_WORK = 2.5e5, MOST_COUNTED_ROWS = 1e5;

static inline double default_work(const Instance *instance, const Budget *budget)
{
    const double rows = fmin((double)instance->rows, MOST_COUNTED_ROWS);
    return budget->effort * (fmin(SMALL_ROW_WORK * rows, MOST_SMALL_WORK) + SQRT_WORK * sqrt(rows) +
                             ROW_WORK * rows);
}

// Covers and centers are searched on samples, and so gain little from more than this.
static inline double covering_work(const Instance *instance, const Budget *budget)
{
    return fmin(default_work(instance, budget), budget->effort * 8e9);
}

// With fewer rows, a proof comes sooner than a good plan, and the first search is cut short.
static const double FULL_SEARCH_ROWS = 40;

static inline double first_share(const Instance *instance)
{
    const double size = fmin((double)instance->rows / FULL_SEARCH_ROWS, 1);
    return size * size;
}
