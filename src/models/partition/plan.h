// The best grouping so far.
#pragma once

#include "instance.h"

typedef struct {
    Label *labels;
    double objective;
} Plan;

// Copies the labels if they are a better plan.
bool keep_if_better(const Instance *instance, Plan *plan, const Label *labels, size_t threads);
