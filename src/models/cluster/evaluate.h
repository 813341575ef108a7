// Judges a plan by the request and the input alone.
#pragma once

#include "tools/capclust/request.h"

// What is wrong, or NULL.
const char *broken_cluster_rule(const Request *request, const Task *task, const Plan *plan,
                                size_t groups);
