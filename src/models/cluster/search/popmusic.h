// Improves a plan by searching a few neighbouring groups at a time, on all cores.
#pragma once

#include "iterated_local_search.h"

// The plan must fit, and gets no worse. The search ends after about so much work, or once the
// objective is at most `enough`.
void search_regions(const Problem *problem, const Shape *shape, double work, double enough,
                    Rng *rng, const Budget *budget, Plan *plan);
// The share of its first search that a problem needs before a proof is tried.
double first_share(const Problem *problem);
// What a whole search gets without a time limit.
double default_work(const Problem *problem, const Budget *budget);
