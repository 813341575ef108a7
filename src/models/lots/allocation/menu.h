// What each of a few lots costs each branch at some total dual, and a choice among them.
#pragma once

#include "models/lots/instance.h"
#include "total_dual.h"

typedef struct {
    const Instance *instance;
    const Lot *lots;
    size_t count;
    const size_t *only_lot; // for each branch the one that it must take, or NONE; may be NULL
    int64_t *pieces;        // in each lot
    double total_dual;
    double *lot_duals;           // of each lot's minimum, as in lot_dual.h
    double *costs, *multipliers; // lot by lot, as from fit_lot; infinite where a lot is barred
} Menu;

// For each branch, a place in the menu and a multiplier.
typedef struct {
    size_t *lot_of;
    int64_t *multipliers;
} Choice;

Menu new_menu(const Instance *instance, const Lot *lots, size_t count, const size_t *only_lot);
void menu_free(Menu *menu);
Choice new_choice(const Instance *instance);
void choice_free(Choice *choice);

static inline bool may_take(const Menu *menu, size_t branch, size_t lot)
{
    return !menu->only_lot || menu->only_lot[branch] == NONE || menu->only_lot[branch] == lot;
}

// After a change of that lot's dual.
void fill_menu_row(Menu *menu, size_t lot);
// Each branch's least cost without this lot, which may be NONE.
void least_of_others(const Menu *menu, size_t lot, double *least);
// Sets the total dual, and gives each branch what is cheapest then. The response's deviation
// includes the lot duals on what their minimums lack.
Response choose_cheapest(Menu *menu, double total_dual, Choice *choice);
double cost_of(const Menu *menu, size_t branch, size_t lot, int64_t multiplier);
// The allowed multiplier that comes nearest to so many pieces.
int64_t multiplier_for(const Menu *menu, size_t lot, double pieces);
// Whether a cost of so many pieces is no more than another, but for rounding.
bool is_no_dearer(double cost, int64_t pieces, double other);

static inline int64_t pieces_for(const Menu *menu, const Choice *choice, size_t branch)
{
    return menu->pieces[choice->lot_of[branch]] * choice->multipliers[branch];
}
