// Finds the starts of a run, or the plans that it judges, where its options say that they are.
#pragma once

#include "problem.h"

// The input's column with the start, or NONE.
size_t start_column(const SolverOptions *options, Table *table);
Starts read_starts(const Run *run);
// What the judged plans were made from, if moves are judged. The run has its starts.
Starts read_origins(const Run *run);
void warn_of_idle_pins(const Run *run);
