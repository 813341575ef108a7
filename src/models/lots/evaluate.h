// Judges a plan by the rules and the input alone.
#pragma once

#include "instance.h"

typedef struct {
    Lot lot;
    int64_t multiplier;
    double deviation;
} Delivery;

// What is wrong, or NULL. The demand comes branch by branch, as the deliveries do.
const char *broken_lot_rule(const Rules *rules, const double *demand, const Delivery *deliveries,
                            size_t branches);
