#include "diving.h"

#include "base/memory.h"
#include "dual_ascent.h"
#include "models/cluster/value.h"

enum { ROUNDS = 5 };

// Each turn opens this part of what is left, where at most that part of the customers is taken.
static const double OPENED_PART = 0.2, SHARED_PART = 0.1;

typedef struct {
    Ascent ascent;
    size_t *stall_of; // each facility, or NONE
    size_t *opened;   // of each kind
    int64_t lack;     // of room
} Plunge;

static bool is_taken_at(const Market *market, size_t stall, size_t kind, size_t arc)
{
    return (float)market->stalls[stall].bands[arc] >=
           market->cuts[stall * market->kinds.count + kind];
}

// Whether the facility would take mostly customers that no other has claimed. If so, it claims
// them.
static bool claim_customers(const Market *market, size_t stall, size_t kind, bool *is_claimed)
{
    const Stall *own = &market->stalls[stall];
    double taken = 0, shared = 0;
    for (size_t arc = 0; arc < own->count; arc++) {
        taken += is_taken_at(market, stall, kind, arc);
        shared += is_taken_at(market, stall, kind, arc) && is_claimed[own->rows[arc]];
    }
    for (size_t arc = 0; arc < own->count && shared <= SHARED_PART * taken; arc++)
        is_claimed[own->rows[arc]] |= is_taken_at(market, stall, kind, arc);
    return shared <= SHARED_PART * taken;
}

// Of those that have facilities left, the likeliest at the stall; NONE if none would go there.
static size_t likeliest_kind(const Market *market, size_t stall)
{
    Ranked best = {0, NONE};
    for (size_t kind = 0; kind < market->kinds.count; kind++) {
        const double share = market->counts[kind] > 0 ? facilities_at(market, stall, kind) : 0;
        best = share > best.key ? (Ranked){share, kind} : best;
    }
    return best.index;
}

static void open_facility(Plunge *plunge, size_t stall, size_t kind)
{
    Market *market = &plunge->ascent.market;
    const size_t facility = bucket_members(&market->kinds.groups, kind)[plunge->opened[kind]++];
    market->counts[kind]--;
    market->stalls[stall].tenant = kind;
    plunge->stall_of[facility] = stall;
    plunge->lack -= plunge->lack > 0 ? market->problem->capacities[facility] : 0;
}

// False if the market wants no more.
static bool open_likeliest(Plunge *plunge)
{
    const Market *market = &plunge->ascent.market;
    Ranked *stalls = NEW(Ranked, market->stall_count);
    bool *is_claimed = NEW(bool, market->problem->rows);
    double wanted = 0, opened = 0;
    for (size_t s = 0; s < market->stall_count; s++) {
        stalls[s].index = s;
        for (size_t kind = 0; kind < market->kinds.count; kind++)
            stalls[s].key -= facilities_at(market, s, kind);
        wanted -= stalls[s].key;
    }
    sort_ranked(stalls, market->stall_count);
    for (size_t s = 0; s < market->stall_count && opened < OPENED_PART * wanted &&
                       (wanted > 0.5 || plunge->lack > 0);
         s++) {
        const size_t stall = stalls[s].index, kind = likeliest_kind(market, stall);
        if (kind != NONE && market->stalls[stall].tenant == NONE &&
            claim_customers(market, stall, kind, is_claimed)) {
            open_facility(plunge, stall, kind);
            opened++;
        }
    }
    free(stalls);
    free(is_claimed);
    return opened > 0;
}

// A customer's cost counts the rent for the room that it takes.
static Plan plan_around(const Plunge *plunge)
{
    const Market *market = &plunge->ascent.market;
    const Problem *problem = market->problem;
    Plan plan = new_plan(problem);
    double *least = NEW(double, problem->rows);
    for (size_t row = 0; row < problem->rows; row++)
        least[row] = INFINITY;
    for (size_t g = 0; g < problem->k; g++) {
        if (plunge->stall_of[g] == NONE)
            continue;
        const Stall *stall = &market->stalls[plunge->stall_of[g]];
        const Point at = point_at(net_of(problem), stall->spot);
        const double rent =
            stall->width *
            (market->cuts[plunge->stall_of[g] * market->kinds.count + stall->tenant] - 1);
        for (size_t row = 0; row < problem->rows; row++) {
            const double cost = cost_from(problem, row, at) + rent * market->demands[row];
            plan.group_of[row] = cost < least[row] ? g : plan.group_of[row];
            least[row] = MIN(cost, least[row]);
        }
    }
    free(least);
    value_plan(problem, &plan, NULL);
    return plan;
}

Plan plunge(const Problem *problem, const Plan *plan, double work, const Budget *budget)
{
    Plunge plunge = {new_gradient_ascent(problem, plan, 0, budget), NEW(size_t, problem->k),
                     NEW(size_t, problem->k), 0};
    memset(plunge.stall_of, 0xff, problem->k * sizeof *plunge.stall_of);
    plunge.lack = total_demand(problem);
    const double turns = 5 + 3 * ilogb((double)problem->k);
    for (size_t round = 0; round < ROUNDS && !budget_is_spent(budget); round++)
        raise_prices(&plunge.ascent, work / 3 / ROUNDS, false);
    while (!budget_is_spent(budget) && open_likeliest(&plunge))
        climb(&plunge.ascent, work / turns);
    const Plan found =
        budget_is_spent(budget) || plunge.lack > 0 ? (Plan){0} : plan_around(&plunge);
    gradient_ascent_free(&plunge.ascent);
    free(plunge.stall_of);
    free(plunge.opened);
    return found;
}
