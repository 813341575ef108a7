// What the search knows so far, and the steps that improve it within the core.
#pragma once

#include "base/rng.h"
#include "core.h"
#include "methods/bound.h"
#include "methods/budget.h"

// Work counts in passes over the branches, of which a second has about 2e7 for 1,000 branches.
typedef struct {
    const Instance *instance;
    const Budget *budget;
    Rng rng;
    double work; // for each stage
    Lots all;    // the whole space, if it is small enough to rate
    Core core;
    size_t *set, count; // the best lots of the core at its total dual
    float *duals;
    Dictionary offered; // the sets whose best plan is known
    Plan *best;
    double exchanged_at; // the cost of the last plan that no exchange has improved
    double idle_cost;    // of ordering nothing, which bounds with fees pass over; else infinite
    Bound bound;
} CoreSearch;

// Starts from the plan, which it goes on to improve, with its lots as the core.
CoreSearch new_core_search(const Instance *instance, const Budget *budget, Plan *best);
void core_search_free(CoreSearch *search);
// Shows the progress, and tells whether the plan is proven or the budget spent.
bool core_search_is_over(const CoreSearch *search);

static inline double search_cutoff(const CoreSearch *search)
{
    return cutoff_of(search->instance, search->best);
}

// About how many lots a good plan has.
static inline size_t likely_count(const CoreSearch *search)
{
    const LotRules *rules = &search->instance->rules;
    return has_fees(rules) ? MIN(2 * search->count + 4, rules->k) : rules->k;
}

// False if these lots have been offered before. Two sets with one fingerprint would cost a try, and
// never the proof.
bool is_new_set(CoreSearch *search, const Lot *lots, size_t count);

// Adds a bound on all plans that comes from the present total dual.
void add_lagrangian_bound(CoreSearch *search, double bound);

// Takes over the lots as the core. Those of the set and of the plan always stay.
void replace_core(CoreSearch *search, Lots lots);
// Finds a first good set. A branch's dual is then its cost with that.
void set_first_duals(CoreSearch *search);
// Finds the total dual at which the best set just meets the total.
void tune_total_dual(CoreSearch *search);
// Gives each lot of the core the dual of its minimum that suits the branches' duals.
void tune_lot_duals(CoreSearch *search);
// Runs local searches from the set.
void swap_lots(CoreSearch *search, double work);
// Returns a bound on plans from the core, and adds the lots that it rests on most to `favoured`.
double raise_core_duals(CoreSearch *search, size_t most, Lots *favoured);
