// Turns the last evaluation of a Lagrangian into a bound, however far the vectors are from the
// best.
#pragma once

#include "sdp.h"

// The floor is known to hold, and no more than the aim is needed.
double certify(Lagrangian *lagrangian, double floor, double aim);
