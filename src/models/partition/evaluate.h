// Judges a plan by the sizes alone.
#pragma once

#include "instance.h"

// Whether every row is placed, and every size is met.
bool plan_is_valid(const Problem *problem, const Label *labels);
