// Moves the rows' prices towards the highest bound, by the volume algorithm (Barahona and Anbil,
// 2000): steps along an average of subgradients, from the best prices so far.
#pragma once

#include "models/cluster/instance.h"

// How much the latest relaxed plan counts in an average.
#define RECENCY 0.1

typedef struct {
    size_t rows;
    const double *paces;   // how fast each row's price moves
    const float *ceilings; // on the prices; may be NULL
    double *prices, bound; // the best so far
    double *trial;
    double *excess; // the caller's: 1 for each row, less the centres that take it at the trial
    double *direction, length, share;
    size_t misses, patience;
} Volume;

Volume new_volume(size_t rows, const double *paces);
void volume_free(const Volume *volume);

// The excess is that at these prices, which the steps change. They shrink after `patience`
// failures.
void begin_volume(Volume *volume, double *prices, double bound, size_t patience);
// Sets the trial prices. False once the bound has reached the cutoff, or stopped rising.
bool propose_prices(Volume *volume, double cutoff);
// Takes the trial's bound and excess. True if its prices are the new best.
bool judge_prices(Volume *volume, double bound);

// Prices and paces that suit the plan, with costs so scaled.
void guess_prices(const Problem *problem, const Plan *plan, double scale, double *prices,
                  double *paces);
