// Shares a budget between the search for plans and the proof.
#pragma once

#include "models/partition/proof/proof.h"

// The part of the budget that is for the first search.
Budget first_turn(const Problem *problem, const Budget *budget);
// Goes on from the first plan and bound, as far as the budget asks for.
void take_turns(Proof *proof, bool may_search, const Budget *budget);
