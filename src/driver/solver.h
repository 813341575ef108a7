// All that solvers share: their options, the loops over -k and --by, signals and output.
#pragma once

#include "outcome.h"
#include "results.h"

enum { MOST_KS = 10000, DEFAULT_SEED = 1 };

typedef struct {
    size_t values[MOST_KS], count;
    bool is_sweep;
} KList;

typedef struct {
    InputOptions input;
    KList ks;
    unsigned printed; // a ResultTable plus one, or 0
    const char *files[RESULT_TABLES];
    const char *by, *start, *start_from, *lp_path;
    bool is_exact, is_evaluation;
    PlanDetails details; // the tool's own: what --evaluate keeps of a plan
    RuleOptions rules;
    Tags tags;
    double time_limit, effort;
    uint64_t seed;
    size_t threads;
    int digits;
} SolverOptions;

// The roles that -c may name are the tool's and these.
#define SOLVER_ROLES "start.id,start.group"

void add_solver_options(Command *command, SolverOptions *options, const char *roles);
// The options --exact and --write-lp.
void add_proof_options(Command *command, SolverOptions *options);

// Whether the user has left the number of groups open, though it is needed.
static inline bool lacks_k(const SolverOptions *options)
{
    return options->ks.count == 0 && !options->is_evaluation;
}

// Such as "groups", and "or a list of --sizes".
_Noreturn void ask_for_k(const char *noun, const char *other_ways);
// Lets an option that lists so many groups stand in for -k. One entry serves any k, and with none,
// k becomes 0.
void settle_k(KList *ks, size_t listed, const char *option);
// The same for the lists of the rules, and asks for -k if those need it.
void settle_k_by_rules(SolverOptions *options);
// Refuses what cannot go with an option that writes the problem to a file, if that is given.
void check_export(const SolverOptions *options, const char *option, const char *export_path);
// Makes sure that the results can be written, then reads the input and takes the columns of --by
// and --start.
Table solver_read_input(const SolverOptions *options, const char *path);
// Solves every problem and writes the tables, or only writes the model. Returns the exit status.
int solver_run(const Solver *solver, const SolverOptions *options, Table *table);
