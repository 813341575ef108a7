// The Lagrangian bound where there are no capacities: a centre earns what the rows pay above their
// costs at it, and no plan beats the sum of the prices less the k greatest earnings (Cornuejols,
// Fisher and Nemhauser, 1977). Centres that earn too little to be in a better plan are struck off.
#pragma once

#include "cost_table.h"
#include "methods/volume.h"

typedef struct {
    const CostTable *table;
    size_t threads;
    size_t *centers, count; // those that are left
    size_t core_count;      // the first so many, which are all that most steps look at
    double bound, work;     // scaled; and in looks at a block
    double *prices, *paces; // of the rows
    Volume volume;
    double *shares; // how much of each centre the relaxed plans have had

    // At the prices last tried.
    float *bids, *takers; // by place: the price, and how many chosen centres are worth it
    float *reaches;
    Ranked *offers; // the centres' fees less their earnings; the chosen first
    size_t chosen_count;
} Shortlist;

Shortlist *new_shortlist(const CostTable *table, const Plan *plan, size_t threads);
void shortlist_free(Shortlist *shortlist);
// One round of steps towards a bound that proves this objective. False once no more would help.
bool shorten(Shortlist *shortlist, double objective, const Budget *budget);
// Draws from 1 to k centres of the core, by their shares. Returns their number.
size_t draw_centers(const Shortlist *shortlist, Rng *rng, size_t *centers);
