#include "pricing_tabu.h"

#include "base/memory.h"

#include <math.h>

enum { PATIENCE = 10, TENURE = 3 };

typedef struct {
    Pricer *pricer;
    PartialGroup partial, empty;
    uint32_t *best_rows;
    double *inner_costs; // among each leader's rows
    bool *is_member;
    size_t *foes;    // of each leader, in the partial group
    size_t *free_at; // the step from which each row may move again
    size_t step;
} TabuSearch;

// The row brings or takes all that are tied to it.
static void move(TabuSearch *tabu, uint32_t row)
{
    const Pricer *pricer = tabu->pricer;
    const Decisions *decisions = pricer->pricing->decisions;
    const bool joins = !tabu->is_member[row];
    uint32_t tied = row;
    do {
        (joins ? partial_add : partial_remove)(pricer, &tabu->partial, tied);
        tabu->is_member[tied] = joins;
        tabu->free_at[tied] =
            tabu->step + TENURE + 1 + (pricer->pricing->is_last_guess ? tabu->step % 5 : 0);
        tied = pricer->next_tied[tied];
    } while (tied != row);
    for (const RowPair *apart = decisions->aparts;
         apart < decisions->aparts + decisions->apart_count; apart++)
        if (apart->first == decisions->leaders[row] || apart->second == decisions->leaders[row])
            tabu->foes[apart->first + apart->second - decisions->leaders[row]] +=
                joins ? 1 : SIZE_MAX;
    pricer->pricing->work += (double)(3 * pricer->scaled->rows + 4 * pricer->pricing->cuts->count);
}

// Of all the leader's rows.
static double margin_of(const TabuSearch *tabu, uint32_t leader)
{
    double margin = tabu->partial.margins[leader];
    for (uint32_t tied = tabu->pricer->next_tied[leader]; tied != leader;
         tied = tabu->pricer->next_tied[tied])
        margin += tabu->partial.margins[tied];
    return margin;
}

static Ranked best_newcomer(const TabuSearch *tabu)
{
    const uint32_t *leaders = tabu->pricer->pricing->decisions->leaders;
    Ranked best = {-INFINITY, NONE};
    for (uint32_t row = 0; row < tabu->pricer->scaled->rows; row++) {
        const double gain =
            leaders[row] == row ? margin_of(tabu, row) - tabu->inner_costs[row] : -INFINITY;
        if (gain > best.key && !tabu->is_member[row] && tabu->free_at[row] <= tabu->step &&
            tabu->foes[row] == 0)
            best = (Ranked){gain, row};
    }
    return best;
}

// A member's margin has the dual of a cut whose remainder the partial group just reaches; leaving
// does not save that.
static Ranked best_leaver(const TabuSearch *tabu)
{
    const Pricer *pricer = tabu->pricer;
    Ranked best = {-INFINITY, NONE};
    for (size_t m = 0; m < tabu->partial.count; m++) {
        const uint32_t row = tabu->partial.rows[m];
        if (tabu->free_at[row] > tabu->step || pricer->pricing->decisions->leaders[row] != row)
            continue;
        const size_t *cuts = bucket_members(&pricer->cuts, row);
        double saving = -margin_of(tabu, row) - tabu->inner_costs[row];
        for (size_t c = 0; c < bucket_size(&pricer->cuts, row) && saving > best.key; c++)
            if (tabu->partial.overlaps[cuts[c]] == pricer->remainders[cuts[c]])
                saving += pricer->pricing->duals[pricer->scaled->rows + cuts[c]];
        best = saving > best.key ? (Ranked){saving, row} : best;
    }
    return best;
}

// A partial group that leaves its kind's sizes turns back.
static size_t next_move(const TabuSearch *tabu, Size sizes)
{
    const size_t count = tabu->partial.count;
    const Ranked none = {-INFINITY, NONE};
    const Ranked in = count > sizes.most ? none : best_newcomer(tabu);
    const Ranked out = count < sizes.least ? none : best_leaver(tabu);
    if (sizes.least == sizes.most && count == sizes.most && out.index != NONE)
        return tabu->step % 4 ? out.index : in.index;
    return in.key > out.key ? in.index : out.index;
}

// Starts with as many of the rows as the decisions allow, up to the candidate's count.
static void search_from(TabuSearch *tabu, Candidate start)
{
    Pricer *pricer = tabu->pricer;
    const size_t rows = pricer->scaled->rows;
    copy_partial(pricer, &tabu->partial, &tabu->empty);
    CLEAR(tabu->is_member, rows);
    CLEAR(tabu->foes, rows);
    for (const uint32_t *row = start.rows;
         row < start.rows + start.count && tabu->partial.count < start.count; row++)
        if (!tabu->is_member[*row] && tabu->foes[pricer->pricing->decisions->leaders[*row]] == 0)
            move(tabu, *row);
    CLEAR(tabu->free_at, rows);
    Ranked best = {pricer->pricing->tolerance, 0};
    for (size_t idle = 0;
         idle < (PATIENCE + start.count / 2) * (pricer->pricing->is_last_guess ? 2 : 1);
         idle++, tabu->step++) {
        const size_t row = next_move(tabu, pricer->tables->sizes[start.kind]);
        if (row == NONE)
            continue;
        move(tabu, (uint32_t)row);
        const double gain = tabu->partial.gain + kind_dual_for(pricer, tabu->partial.count);
        if (gain > best.key + pricer->pricing->tolerance) {
            best = (Ranked){gain, tabu->partial.count};
            COPY(tabu->best_rows, tabu->partial.rows, tabu->partial.count);
            idle = 0;
        }
    }
    offer_column(pricer, tabu->best_rows, best.index, best.key);
}

// Each row's nearest, at the size of one tight group after another.
static void search_from_all_rows(TabuSearch *tabu)
{
    const Pricer *pricer = tabu->pricer;
    const Pool *tight_groups = &pricer->pricing->tight_groups;
    const size_t rows = pricer->scaled->rows;
    for (size_t row = 0;
         row < rows && tight_groups->count > 0 && !budget_is_spent(pricer->pricing->budget);
         row++) {
        Candidate start = candidate_at(tight_groups, row % tight_groups->count);
        start.rows = pricer->tables->nearest + row * rows;
        if (start.kind < pricer->tables->kinds)
            search_from(tabu, start);
    }
}

static double *inner_costs_of(const Pricer *pricer)
{
    double *costs = NEW(double, pricer->scaled->rows);
    for (uint32_t row = 0; row < pricer->scaled->rows; row++)
        for (uint32_t tied = pricer->next_tied[row]; tied != row; tied = pricer->next_tied[tied])
            costs[pricer->pricing->decisions->leaders[row]] +=
                costs_from(pricer->scaled, row)[tied] / 2;
    return costs;
}

void guess_groups(Pricer *pricer)
{
    const size_t rows = pricer->scaled->rows;
    const Pricing *pricing = pricer->pricing;
    TabuSearch tabu = {.pricer = pricer,
                       .partial = new_partial(pricer),
                       .empty = new_partial(pricer),
                       .best_rows = NEW(uint32_t, rows),
                       .inner_costs = inner_costs_of(pricer),
                       .is_member = NEW(bool, rows),
                       .foes = NEW(size_t, rows),
                       .free_at = NEW(size_t, rows)};
    for (size_t f = 0; f < pricing->tight_groups.count && !budget_is_spent(pricing->budget); f++)
        if (candidate_at(&pricing->tight_groups, f).kind < pricer->tables->kinds)
            search_from(&tabu, candidate_at(&pricing->tight_groups, f));
    if (pricing->is_last_guess)
        search_from_all_rows(&tabu);
    partial_free(&tabu.partial);
    partial_free(&tabu.empty);
    FREE_ALL(tabu.best_rows, tabu.is_member, tabu.foes, tabu.inner_costs, tabu.free_at);
}
