// A bound in the manner of Gilmore and Lawler on what a team can still gain.
#pragma once

#include "pricing_tree.h"

// Turns away those with whom the team cannot beat the best, and puts the most promising first.
// False if it cannot with any.
bool sift(Hunt *hunt, Level *level);
