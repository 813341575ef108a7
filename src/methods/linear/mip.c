#include "mip.h"

#include "base/memory.h"
#include "base/message.h"

#include <Cbc_C_Interface.h>
#include <Clp_C_Interface.h>
#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

enum { MILLISECONDS_BETWEEN_LOOKS = 5 };

// CBC is asked to stop this early, so that it can hand over what it has.
static const double TIME_SHARE = 0.9;

// The model column by column, as COIN-OR takes it. The fork never frees it.
typedef struct {
    int columns, rows;
    CoinBigIndex *starts;
    int *indices;
    double *factors, *uppers, *costs, *row_lowers, *row_uppers;
} CoinModel;

static CoinModel coin_model(const Model *model)
{
    const size_t columns = model->variable_count, rows = model->constraint_count;
    const CoinModel coin = {(int)columns,
                            (int)rows,
                            NEW(CoinBigIndex, columns + 2),
                            NEW(int, model->term_count),
                            NEW(double, model->term_count),
                            NEW(double, columns),
                            NEW(double, columns),
                            NEW(double, rows),
                            NEW(double, rows)};
    for (size_t t = 0; t < model->term_count; t++)
        coin.starts[model->terms[t].variable + 2]++;
    for (size_t v = 0; v < columns; v++) {
        coin.starts[v + 2] += coin.starts[v + 1];
        coin.uppers[v] = model->variables[v].kind == BINARY ? 1 : DBL_MAX;
        coin.costs[v] = model->variables[v].cost;
    }
    for (size_t c = 0; c < rows; c++) {
        const Constraint *constraint = &model->constraints[c];
        coin.row_lowers[c] = constraint->relation == AT_MOST ? -DBL_MAX : constraint->limit;
        coin.row_uppers[c] = constraint->relation == AT_LEAST ? DBL_MAX : constraint->limit;
        for (size_t t = constraint->first_term; t < end_of_terms(model, c); t++) {
            const CoinBigIndex place = coin.starts[model->terms[t].variable + 1]++;
            coin.indices[place] = (int)c;
            coin.factors[place] = model->terms[t].factor;
        }
    }
    return coin;
}

typedef struct {
    const Model *model;
    const Budget *budget;
    double cutoff, most_nodes;
} Question;

// In memory that both processes share.
typedef struct {
    bool has_values;
    double bound;
    double values[];
} Answer;

static void ask_cbc(const Question *question, Answer *answer)
{
    const CoinModel coin = coin_model(question->model);
    Cbc_Model *cbc = Cbc_newModel();
    Cbc_loadProblem(cbc, coin.columns, coin.rows, coin.starts, coin.indices, coin.factors, NULL,
                    coin.uppers, coin.costs, coin.row_lowers, coin.row_uppers);
    for (int v = 0; v < coin.columns; v++)
        if (question->model->variables[v].kind != CONTINUOUS)
            Cbc_setInteger(cbc, v);
    Cbc_setLogLevel(cbc, 0);
    Cbc_setParameter(cbc, "timeMode", "elapsed");
    // Newer versions stop at a gap of 1e-4, and call that optimal.
    Cbc_setParameter(cbc, "ratioGap", "0");
    Cbc_setParameter(cbc, "allowableGap", "1e-10");
    if (isfinite(question->cutoff))
        Cbc_setCutoff(cbc, question->cutoff);
    if (question->most_nodes < INT_MAX)
        Cbc_setMaximumNodes(cbc, (int)question->most_nodes);
    const double deadline = budget_share(question->budget, TIME_SHARE).deadline;
    if (isfinite(deadline))
        Cbc_setMaximumSeconds(cbc, deadline - clock_seconds());
    Cbc_solve(cbc);
    const double *values = Cbc_bestSolution(cbc);
    answer->has_values = values && Cbc_getObjValue(cbc) < question->cutoff;
    if (answer->has_values)
        COPY(answer->values, values, question->model->variable_count);
    // An LP that runs out of time can pass for an infeasible one, so a late proof is none.
    if (clock_seconds() >= deadline || Cbc_isAbandoned(cbc))
        return;
    if (Cbc_isProvenInfeasible(cbc))
        answer->bound = INFINITY;
    else if (Cbc_isProvenOptimal(cbc))
        answer->bound = Cbc_getObjValue(cbc);
    else if (Cbc_isNodeLimitReached(cbc))
        answer->bound = Cbc_getBestPossibleObjValue(cbc);
}

static void ask_clp(const Question *question, Answer *answer)
{
    const CoinModel coin = coin_model(question->model);
    Clp_Simplex *clp = Clp_newModel();
    Clp_setLogLevel(clp, 0);
    Clp_loadProblem(clp, coin.columns, coin.rows, coin.starts, coin.indices, coin.factors, NULL,
                    coin.uppers, coin.costs, coin.row_lowers, coin.row_uppers);
    Clp_initialSolve(clp);
    answer->has_values = Clp_isProvenOptimal(clp);
    COPY(answer->values, Clp_getRowPrice(clp), question->model->constraint_count);
}

// The fork is deaf and mute, and does not outlive its parent.
static void shut_in(void)
{
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, NULL);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    const int nowhere = open("/dev/null", O_RDWR);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        dup2(nowhere, stream);
}

// The pipe closes when the fork ends. False unless it ended well and in time.
static bool await(pid_t child, int pipe_end, const Budget *budget)
{
    struct pollfd end = {.fd = pipe_end, .events = POLLIN};
    while (poll(&end, 1, MILLISECONDS_BETWEEN_LOOKS) <= 0)
        if (budget_is_spent(budget))
            kill(child, SIGKILL);
    int status = -1;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status == 0;
}

static MipResult ask(void (*solver)(const Question *, Answer *), const Question *question,
                     size_t value_count)
{
    MipResult result = {NULL, -INFINITY};
    if (budget_is_spent(question->budget) || question->model->term_count > INT_MAX)
        return result;
    const size_t bytes = sizeof(Answer) + value_count * sizeof(double);
    Answer *answer = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int ends[2];
    pthread_rwlock_wrlock(&coin_lock);
    if (answer == MAP_FAILED || pipe(ends) != 0)
        die("cannot start CBC: %s", strerror(errno));
    answer->bound = -INFINITY;
    signal(SIGCHLD, SIG_DFL); // if a parent has ignored it, there is no status to wait for
    const pid_t child = fork();
    if (child < 0)
        die("cannot start CBC: %s", strerror(errno));
    if (child == 0) {
        shut_in();
        solver(question, answer);
        _exit(EXIT_SUCCESS);
    }
    close(ends[1]);
    pthread_rwlock_unlock(&coin_lock);
    if (await(child, ends[0], question->budget))
        result = (MipResult){answer->has_values ? CLONE(answer->values, value_count) : NULL,
                             fmin(answer->bound, question->cutoff)};
    close(ends[0]);
    munmap(answer, bytes);
    return result;
}

MipResult solve_mip(const Model *model, double cutoff, double most_nodes, const Budget *budget)
{
    return ask(ask_cbc, &(Question){model, budget, cutoff, most_nodes}, model->variable_count);
}

double *solve_for_duals(const Model *model, const Budget *budget)
{
    return ask(ask_clp, &(Question){model, budget, INFINITY, 0}, model->constraint_count).values;
}
