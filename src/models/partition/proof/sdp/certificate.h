// Turns the last evaluation of an augmented Lagrangian into a bound, however far the vectors are
// from the best.
#pragma once

#include "sdp.h"

// The floor is known to hold, and no more than the aim is needed.
double certify(AugmentedLagrangian *lagrangian, double floor, double aim);
