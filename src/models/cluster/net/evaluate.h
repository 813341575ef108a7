// Judges a plan by the request and the input alone.
#pragma once

#include "tools/netfac/request.h"

// A facility as users see it.
typedef struct {
    bool is_open;
    size_t number; // from 1
    Spot spot;     // on a segment of the file
    Point center;  // in its coordinates
} Facility;

// What is wrong with the outcome's groups and objective, or NULL.
const char *broken_net_rule(const Request *request, const Task *task, const Facility *facilities,
                            const Outcome *outcome);
