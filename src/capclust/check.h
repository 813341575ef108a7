// Judges a plan by the request and the input alone.
#pragma once

#include "request.h"

// What is wrong, or NULL.
const char *broken_rule(const Request *request, const Task *task, const Plan *plan, size_t groups);
