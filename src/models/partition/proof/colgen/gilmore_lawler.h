// A bound in the manner of Gilmore and Lawler on what m more rows can add to a partial group: the
// sum of the m greatest of
//     margin_i - (the sum of i's m - 1 least costs to other candidates) / 2
#pragma once

#include "pricing_tree.h"

// Turns away those with whom the partial group cannot beat the best, and puts the most promising
// first. False if it cannot with any.
bool apply_gilmore_lawler(PricingTree *tree, Level *level);
