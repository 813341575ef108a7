// With no capacity, each row belongs to its nearest centre.
#pragma once

#include "models/cluster/instance.h"

// Whether that holds, and rows and centres are points that suit a k-d tree.
bool suits_nearest_centers(const Instance *instance);
// Needs only the plan's centres, and values it.
void send_to_nearest_centers(const Instance *instance, size_t threads, Plan *plan);
