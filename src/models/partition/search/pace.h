// How much of its budget a search has used. Here a budget's effort is in units of work.
#pragma once

#include "methods/budget.h"

static const double WORK_PER_SECOND = 1e9;

typedef struct {
    const Budget *budget;
    double started_at, work;
} Pace;

static inline Pace pace_start(const Budget *budget)
{
    return (Pace){budget, clock_seconds(), 0};
}

// From 0 to 1.
static inline double pace_progress(const Pace *pace)
{
    const Budget *budget = pace->budget;
    if (budget_is_spent(budget))
        return 1;
    if (budget_is_timed(budget))
        return (clock_seconds() - pace->started_at) / (budget->deadline - pace->started_at);
    return MIN(pace->work / budget->effort, 1);
}

// The work that the whole budget buys, roughly.
static inline double pace_total(const Pace *pace)
{
    const Budget *budget = pace->budget;
    if (!budget_is_timed(budget))
        return budget->effort;
    return (budget->deadline - pace->started_at) * WORK_PER_SECOND * (double)budget->threads;
}

// How many jobs to have under way. Without a deadline, the threads must not show in the plan.
static inline size_t pace_window(const Pace *pace)
{
    return budget_is_timed(pace->budget) || pace->budget->is_nested ? 3 * pace->budget->threads - 2
                                                                    : 8;
}
