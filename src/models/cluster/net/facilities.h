// Which facility serves which group of customers.
#pragma once

#include "models/cluster/instance.h"

// Gives the groups, whose numbers are below k, the cheapest facilities that they fit. Returns the
// plan, valued, or none if there are no such.
Plan give_facilities(const Instance *instance, const size_t *group_of);
