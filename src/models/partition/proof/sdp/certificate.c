// At the next duals, no plan's scaled cost is under the offset, less the dual terms, plus half of
// the slopes times its shares. With X for its corners' products, that is a constant plus a multiple
// of <S, X>, where S is the slopes less a diagonal of our choice. X is positive semidefinite and
// has ones on its diagonal, so if S + shift I has a Cholesky factor, <S, X> is at least -shift n.
#include "certificate.h"

#include "base/memory.h"

#include <math.h>

enum { HALVINGS = 7 };

static const double ROUNDING = 1e-9;

// Tied rows have one corner, and so are one line of S, whose shift counts for each of them.
typedef struct {
    size_t count;
    double *matrix, *weights, *room;
} Slack;

static bool is_definite(const Slack *slack, double shift)
{
    const size_t count = slack->count;
    double *factor = slack->room;
    COPY(factor, slack->matrix, count * count);
    for (size_t i = 0; i < count; i++) {
        double *line = factor + i * count;
        line[i] += shift * slack->weights[i];
        for (size_t above = 0; above < i; above++) {
            const double *other = factor + above * count, ratio = other[i] / other[above];
            INDEPENDENT_ITERATIONS
            for (size_t j = i; j < count; j++)
                line[j] -= ratio * other[j];
        }
        if (!(line[i] > 0))
            return false;
    }
    return true;
}

// Returns the bound that would hold if S needed no shift.
static double fill_slack(const AugmentedLagrangian *lagrangian, Slack *slack)
{
    const ScaledInstance *scaled = lagrangian->scaled;
    const uint32_t *leaders = lagrangian->node->decisions.leaders;
    const size_t rows = scaled->rows;
    const double k = (double)scaled->instance->k;
    size_t *places = NEW(size_t, rows);
    for (size_t row = 0; row < rows; row++)
        places[row] = leaders[row] == row ? slack->count++ : NONE;
    // The corners of equal groups add up to 0, so S may have any constant added.
    const double constant =
        lagrangian->most_pairs * k == (double)(rows * rows) ? 100 * lagrangian->penalty : 0;
    double slopes = 0, diagonal = 0;
    for (size_t i = 0; i < rows; i++) {
        const size_t place = places[leaders[i]];
        double *line = slack->matrix + place * slack->count, along = 0;
        for (size_t j = 0; j < rows; j++) {
            slopes += lagrangian->slopes[i * lagrangian->stride + j];
            line[places[leaders[j]]] += lagrangian->slopes[i * lagrangian->stride + j] + constant;
        }
        for (size_t r = i * RANK; r < (i + 1) * RANK; r++)
            along += lagrangian->pulls[r] * lagrangian->units[r];
        line[place] -= along;
        diagonal += along;
        slack->weights[place]++;
    }
    free(places);
    return scaled->offset - lagrangian->dual_terms + (slopes + (k - 1) * diagonal) / (2 * k) -
           ROUNDING * (1 + fabs(lagrangian->dual_terms) + fabs(diagonal));
}

double certify(AugmentedLagrangian *lagrangian, double floor, double aim)
{
    const size_t rows = lagrangian->scaled->rows;
    const double k = (double)lagrangian->scaled->instance->k,
                 loss_per_shift = (double)rows * (k - 1) / (2 * k);
    Slack slack = {0, NEW(double, rows *rows), NEW(double, rows), NEW(double, rows *rows)};
    const double ideal = fill_slack(lagrangian, &slack),
                 work = (double)(slack.count * slack.count * slack.count) / 15;
    double bound = floor;
    lagrangian->work += work;
    if (ideal > aim && is_definite(&slack, (ideal - aim) / loss_per_shift)) {
        bound = aim;
    } else if (ideal > floor && is_definite(&slack, (ideal - floor) / loss_per_shift)) {
        double enough = ideal - floor, too_little = enough / 1e4;
        for (size_t halving = 0; halving < HALVINGS; halving++) {
            const double loss = sqrt(enough * too_little);
            if (is_definite(&slack, loss / loss_per_shift))
                enough = loss;
            else
                too_little = loss;
        }
        lagrangian->work += HALVINGS * work;
        bound = ideal - enough;
    }
    FREE_ALL(slack.matrix, slack.weights, slack.room);
    return bound;
}
