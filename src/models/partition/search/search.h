// The default method: chooses among the searches by the problem's size and shape.
#pragma once

#include "methods/budget.h"
#include "models/partition/instance.h"

// The start is a valid plan or NULL, and the result is no worse. It has an unreachable pair only if
// no plan without one was found.
Label *search_partition(const Instance *instance, const Label *start, const Budget *budget);
