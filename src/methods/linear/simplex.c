#include "simplex.h"

#include "base/memory.h"
#include "base/message.h"
#include "model.h"

#include <Clp_C_Interface.h>
#include <float.h>

// The clock is read after so many pivots.
enum { STRETCH = 400, MOST_STRETCHES = 1000, OUT_OF_PIVOTS = 3 };

// CLP copies its matrix for each addition, so new columns wait and go in together.
struct Simplex {
    Clp_Simplex *clp;
    size_t columns, waiting, term_count;
    double *costs, *factors;
    CoinBigIndex *starts;
    int *rows;
    size_t cost_capacity, factor_capacity, start_capacity, row_capacity;
};

// C++'s std::set_new_handler. Without one, CLP aborts when it runs out of memory.
typedef void NewHandler(void);
NewHandler *set_new_handler(NewHandler *handler) __asm__("_ZSt15set_new_handlerPFvvE");

static void refuse_to_go_on(void)
{
    die("out of memory: the linear program needs more than there is");
}

Simplex *new_simplex(size_t rows, const double *lows, const double *highs)
{
    set_new_handler(refuse_to_go_on);
    Simplex *simplex = NEW(Simplex, 1);
    double *limits = NEW(double, 2 * rows);
    for (size_t row = 0; row < rows; row++) {
        limits[row] = MAX(lows[row], -DBL_MAX);
        limits[rows + row] = MIN(highs[row], DBL_MAX);
    }
    simplex->clp = Clp_newModel();
    Clp_setLogLevel(simplex->clp, 0);
    Clp_scaling(simplex->clp, 0);
    Clp_loadProblem(simplex->clp, 0, (int)rows, (CoinBigIndex[]){0}, NULL, NULL, NULL, NULL, NULL,
                    limits, limits + rows);
    free(limits);
    return simplex;
}

void simplex_free(Simplex *simplex)
{
    Clp_deleteModel(simplex->clp);
    FREE_ALL(simplex->costs, simplex->factors, simplex->starts, simplex->rows, simplex);
}

void add_column(Simplex *simplex, double cost, const uint32_t *rows, const double *factors,
                size_t count)
{
    RESERVE(simplex->costs, simplex->cost_capacity, simplex->columns + 1);
    RESERVE(simplex->starts, simplex->start_capacity, simplex->waiting + 2);
    RESERVE(simplex->rows, simplex->row_capacity, simplex->term_count + count);
    RESERVE(simplex->factors, simplex->factor_capacity, simplex->term_count + count);
    simplex->costs[simplex->columns++] = cost;
    simplex->starts[simplex->waiting++] = (CoinBigIndex)simplex->term_count;
    for (size_t t = 0; t < count; t++) {
        simplex->rows[simplex->term_count] = (int)rows[t];
        simplex->factors[simplex->term_count++] = factors[t];
    }
    simplex->starts[simplex->waiting] = (CoinBigIndex)simplex->term_count;
}

static void hand_over_columns(Simplex *simplex)
{
    if (simplex->waiting > 0)
        Clp_addColumns(simplex->clp, (int)simplex->waiting, NULL, NULL, NULL, simplex->starts,
                       simplex->rows, simplex->factors);
    simplex->waiting = simplex->term_count = 0;
}

void drop_columns(Simplex *simplex, const bool *is_dropped)
{
    hand_over_columns(simplex);
    int *dropped = NEW(int, simplex->columns), count = 0;
    size_t kept = 0;
    for (size_t c = 0; c < simplex->columns; c++)
        if (is_dropped[c])
            dropped[count++] = (int)c;
        else
            simplex->costs[kept++] = simplex->costs[c];
    simplex->columns = kept;
    Clp_deleteColumns(simplex->clp, count, dropped);
    free(dropped);
}

void set_cost(Simplex *simplex, size_t column, double cost)
{
    simplex->costs[column] = cost;
}

Solution solve_simplex(Simplex *simplex, const Budget *budget)
{
    Clp_Simplex *clp = simplex->clp;
    hand_over_columns(simplex);
    Clp_chgObjCoefficients(clp, simplex->costs);
    Clp_setMaximumIterations(clp, STRETCH);
    const double rows = Clp_numberRows(clp),
                 pivot_work = 1500 + rows * rows / 2 + Clp_getNumElements(clp) / 2.0;
    double work = 0;
    size_t stretches = 0;
    do {
        pthread_rwlock_rdlock(&coin_lock);
        Clp_primal(clp, 0);
        pthread_rwlock_unlock(&coin_lock);
        work += pivot_work * (Clp_numberIterations(clp) + 20);
    } while (Clp_status(clp) == OUT_OF_PIVOTS && ++stretches < MOST_STRETCHES &&
             !budget_is_spent(budget));
    return (Solution){Clp_isProvenOptimal(clp), Clp_objectiveValue(clp), work,
                      Clp_getColSolution(clp),  Clp_getReducedCost(clp), Clp_getRowPrice(clp)};
}
