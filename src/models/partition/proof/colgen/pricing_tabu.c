#include "pricing_tabu.h"

#include "base/memory.h"

#include <math.h>

enum { PATIENCE = 10, TENURE = 3 };

typedef struct {
    Market *market;
    Team team, empty;
    uint32_t *best_rows;
    double *inner_costs; // among each leader's rows
    bool *is_member;
    size_t *foes;    // of each leader, in the team
    size_t *free_at; // the step from which each row may move again
    size_t step;
} Walk;

// The row brings or takes all that are tied to it.
static void move(Walk *walk, uint32_t row)
{
    const Market *market = walk->market;
    const Rules *rules = market->pricing->rules;
    const bool joins = !walk->is_member[row];
    uint32_t tied = row;
    do {
        (joins ? enlist : discharge)(market, &walk->team, tied);
        walk->is_member[tied] = joins;
        walk->free_at[tied] =
            walk->step + TENURE + 1 + (market->pricing->is_last_guess ? walk->step % 5 : 0);
        tied = market->next_tied[tied];
    } while (tied != row);
    for (const RowPair *apart = rules->aparts; apart < rules->aparts + rules->apart_count; apart++)
        if (apart->first == rules->leaders[row] || apart->second == rules->leaders[row])
            walk->foes[apart->first + apart->second - rules->leaders[row]] += joins ? 1 : SIZE_MAX;
    market->pricing->work += (double)(3 * market->claim->rows + 4 * market->pricing->cuts->count);
}

// Of all the leader's rows.
static double margin_of(const Walk *walk, uint32_t leader)
{
    double margin = walk->team.margins[leader];
    for (uint32_t tied = leader; (tied = walk->market->next_tied[tied]) != leader;)
        margin += walk->team.margins[tied];
    return margin;
}

static Ranked best_newcomer(const Walk *walk)
{
    const uint32_t *leaders = walk->market->pricing->rules->leaders;
    Ranked best = {-INFINITY, NONE};
    for (uint32_t row = 0; row < walk->market->claim->rows; row++) {
        const double gain =
            leaders[row] == row ? margin_of(walk, row) - walk->inner_costs[row] : -INFINITY;
        if (gain > best.key && !walk->is_member[row] && walk->free_at[row] <= walk->step &&
            walk->foes[row] == 0)
            best = (Ranked){gain, row};
    }
    return best;
}

// A member's margin has the price of a cut whose remainder the team just reaches; leaving does not
// save that.
static Ranked best_leaver(const Walk *walk)
{
    const Market *market = walk->market;
    Ranked best = {-INFINITY, NONE};
    for (size_t m = 0; m < walk->team.count; m++) {
        const uint32_t row = walk->team.rows[m];
        if (walk->free_at[row] > walk->step || market->pricing->rules->leaders[row] != row)
            continue;
        const size_t *cuts = bucket_members(&market->cuts, row);
        double saving = -margin_of(walk, row) - walk->inner_costs[row];
        for (size_t c = 0; c < bucket_size(&market->cuts, row) && saving > best.key; c++)
            if (walk->team.overlaps[cuts[c]] == market->remainders[cuts[c]])
                saving += market->pricing->prices[market->claim->rows + cuts[c]];
        best = saving > best.key ? (Ranked){saving, row} : best;
    }
    return best;
}

// A team that leaves its kind's sizes turns back.
static size_t next_move(const Walk *walk, Size sizes)
{
    const size_t count = walk->team.count;
    const Ranked none = {-INFINITY, NONE};
    const Ranked in = count > sizes.most ? none : best_newcomer(walk);
    const Ranked out = count < sizes.least ? none : best_leaver(walk);
    if (sizes.least == sizes.most && count == sizes.most && out.index != NONE)
        return walk->step % 4 ? out.index : in.index;
    return in.key > out.key ? in.index : out.index;
}

// Starts with as many of the rows as the rules allow, up to the candidate's count.
static void walk_from(Walk *walk, Candidate start)
{
    Market *market = walk->market;
    const size_t rows = market->claim->rows;
    copy_team(market, &walk->team, &walk->empty);
    CLEAR(walk->is_member, rows);
    CLEAR(walk->foes, rows);
    for (const uint32_t *row = start.rows;
         row < start.rows + start.count && walk->team.count < start.count; row++)
        if (!walk->is_member[*row] && walk->foes[market->pricing->rules->leaders[*row]] == 0)
            move(walk, *row);
    CLEAR(walk->free_at, rows);
    Ranked best = {market->pricing->tolerance, 0};
    for (size_t idle = 0;
         idle < (PATIENCE + start.count / 2) * (market->pricing->is_last_guess ? 2 : 1);
         idle++, walk->step++) {
        const size_t row = next_move(walk, market->catalogue->sizes[start.kind]);
        if (row == NONE)
            continue;
        move(walk, (uint32_t)row);
        const double gain = walk->team.gain + bonus_for(market, walk->team.count);
        if (gain > best.key + market->pricing->tolerance) {
            best = (Ranked){gain, walk->team.count};
            COPY(walk->best_rows, walk->team.rows, walk->team.count);
            idle = 0;
        }
    }
    offer(market, walk->best_rows, best.index, best.key);
}

// Each row's nearest, at the size of one favourite after another.
static void walk_from_all_rows(Walk *walk)
{
    const Market *market = walk->market;
    const Pool *favourites = &market->pricing->favourites;
    const size_t rows = market->claim->rows;
    for (size_t row = 0;
         row < rows && favourites->count > 0 && !budget_is_spent(market->pricing->budget); row++) {
        Candidate start = candidate_at(favourites, row % favourites->count);
        start.rows = market->catalogue->nearest + row * rows;
        if (start.kind < market->catalogue->kinds)
            walk_from(walk, start);
    }
}

static double *inner_costs_of(const Market *market)
{
    double *costs = NEW(double, market->claim->rows);
    for (uint32_t row = 0; row < market->claim->rows; row++)
        for (uint32_t tied = row; (tied = market->next_tied[tied]) != row;)
            costs[market->pricing->rules->leaders[row]] += costs_from(market->claim, row)[tied] / 2;
    return costs;
}

void guess_groups(Market *market)
{
    const size_t rows = market->claim->rows;
    const Pricing *pricing = market->pricing;
    Walk walk = {.market = market,
                 .team = new_team(market),
                 .empty = new_team(market),
                 .best_rows = NEW(uint32_t, rows),
                 .inner_costs = inner_costs_of(market),
                 .is_member = NEW(bool, rows),
                 .foes = NEW(size_t, rows),
                 .free_at = NEW(size_t, rows)};
    for (size_t f = 0; f < pricing->favourites.count && !budget_is_spent(pricing->budget); f++)
        if (candidate_at(&pricing->favourites, f).kind < market->catalogue->kinds)
            walk_from(&walk, candidate_at(&pricing->favourites, f));
    if (pricing->is_last_guess)
        walk_from_all_rows(&walk);
    team_free(&walk.team);
    team_free(&walk.empty);
    FREE_ALL(walk.best_rows, walk.is_member, walk.foes, walk.inner_costs, walk.free_at);
}
