// The best plan in which each of a few given lots is ordered --min-lots times or more.
#pragma once

#include "allocate.h"
#include "menu.h"

// Whether the branches and the total could take so many of each, by their numbers alone.
bool has_room_for_minimum(const Menu *menu);
// Sets the menu's lot duals and total dual by coordinate ascent, and leaves the choice that is
// cheapest at them. Returns their bound on the deviation; it stops once that reaches the cutoff.
double relax_minimum(Menu *menu, double cutoff, Choice *choice, double *work);
// The cutoff and the bound are on the deviation alone.
Allocation allocate_minimum(Menu *menu, double cutoff, const Budget *budget);
