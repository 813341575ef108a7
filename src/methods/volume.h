// The volume algorithm (Barahona and Anbil, 2000) maximises a Lagrangian bound L(u). From the best
// duals u so far it tries u + s d, where d is a running average of subgradients, and
//     s = share * (aim - L(u)) / |d|^2.
#pragma once

#include "base/base.h"

// How much the latest relaxed plan counts in an average.
#define RECENCY 0.1

// The step rule alone, for callers that keep their duals in a form of their own.
typedef struct {
    double share;
    size_t misses, patience; // the share shrinks after so many steps that fail
} StepRule;

double step_length(const StepRule *rule, double aim, double bound, double squared_norm);
// `agreement` is the product of the direction and the latest subgradient.
void adapt_steps(StepRule *rule, bool has_risen, double agreement);

// The whole algorithm, for one dual on each row's "served exactly once".

typedef struct {
    size_t rows;
    const double *step_scales; // how fast each row's dual moves
    const float *ceilings;     // on the duals; may be NULL
    double *duals, bound;      // the best so far
    double *trial;
    double *subgradient; // the caller's: 1 for each row, less the centres that take it at the trial
    double *direction, squared_norm;
    StepRule steps;
} Volume;

Volume new_volume(size_t rows, const double *step_scales);
void volume_free(const Volume *volume);

// The subgradient is that at these duals, which the steps change. They shrink after `patience`
// failures.
void begin_volume(Volume *volume, double *duals, double bound, size_t patience);
// Sets the trial duals. False once the bound has reached the cutoff, or stopped rising.
bool propose_duals(Volume *volume, double cutoff);
// Takes the trial's bound and subgradient. True if its duals are the new best.
bool judge_duals(Volume *volume, double bound);
