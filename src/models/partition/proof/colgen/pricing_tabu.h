// Finds groups that gain by a short tabu search from each of the tight_groups.
#pragma once

#include "pricing.h"

void guess_groups(Pricer *pricer);
