// One problem of a run, from its task to its checked and announced outcome.
#pragma once

#include "solver.h"

typedef struct {
    const SolverOptions *options;
    Results *results;
    Starts starts;  // or under --evaluate, the plans
    Starts origins; // what those were made from, if moves are judged; else all zeros
} Run;

// The task has its rows and k, and the outcome is blank.
void solve_problem(const Run *run, Task task, Outcome *outcome);
// The same for all parts at one k, each on a thread of its own, and announced in order.
void solve_side_by_side(const Run *run, size_t k_index);
void evaluate_problem(const Run *run, Task task, Outcome *outcome);
// False, with a message, if it is plain that there is no plan.
bool formulate_problem(const Run *run, Task task, Model *model);
