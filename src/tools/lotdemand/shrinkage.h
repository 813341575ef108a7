// Empirical Bayes shrinkage of size curves (Fay and Herriot, 1979). A branch's curve lies at a
// squared distance of about s + v from the chain's, where s is how much branches really differ, and
// v is the noise of its few sales. It keeps the share s / (s + v) of that difference.
#pragma once

#include "estimate.h"

// Each row keeps its volume. A cell of NaN gets the chain's share, if the chain has that size.
void shrink_curves(const History *history, bool is_separate, double *demand);
// Warns if most curves are more noise than signal, and the noise matters.
void warn_of_thin_branches(const History *history, const double *demand);
