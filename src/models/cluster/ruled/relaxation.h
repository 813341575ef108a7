// Lets an objective's own solver work on a problem with rules, of which it can keep one high limit.
#pragma once

#include "models/rules/problem.h"

// The bound keeps the tightest limit, and for diameters the links too. The seed has one demand that
// stands in for all resources.
RelaxedAnswer relax_clustering(const RuledProblem *problem, const Budget *budget);
