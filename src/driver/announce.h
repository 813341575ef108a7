// What a solver says on standard error while it works on a problem, and afterwards.
#pragma once

#include "results.h"

// Problems are solved one at a time, and so is their progress shown.
void begin_progress(void);
// For a Budget. A search that knows no bound leaves the last one on show.
void show_best(double best, double bound);

// `given` is NULL unless a plan was evaluated.
void announce(Results *results, const Task *task, const GivenPlan *given, Outcome *outcome);
