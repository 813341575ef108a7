// Finds groups that gain by a short tabu search from each of the favourites.
#pragma once

#include "pricing.h"

void guess_groups(Pricer *pricer);
