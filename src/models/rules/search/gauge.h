// One limit while the search works on it, and the penalty for breaking it. That is an augmented
// Lagrangian (Hestenes, 1969; Powell, 1969) with an exact penalty on top:
//     weight * beyond(load) + stiffness / 2 * beyond(load + price / stiffness)^2
// The weight alone makes a limit hold in the end. But it gives no credit for room that a block
// frees, so that each step of a long chain would climb a wall. The price, a dual, gives that
// credit.
#pragma once

#include "models/rules/problem.h"

typedef struct {
    double load;
    Span span;
    double weight;
    double stiffness, shift; // the second is price / stiffness
    double price;            // above 0 for the high limit, and below for the low
    double typical;          // amount
    double penalty;          // at its load
} Gauge;

static inline double penalty_at(const Gauge *gauge, double load)
{
    const double pressed = beyond(gauge->span, load + gauge->shift);
    return gauge->weight * beyond(gauge->span, load) + gauge->stiffness / 2 * pressed * pressed;
}

static inline double gauge_change(const Gauge *gauge, double amount)
{
    return penalty_at(gauge, gauge->load + amount) - gauge->penalty;
}

// The method of multipliers: the price moves by this share towards the penalty's slope.
static inline void reprice(Gauge *gauge, double share, double stiffness)
{
    const double pressed = gauge->load + gauge->shift;
    const double slope =
        gauge->stiffness * (pressed - CLAMP(pressed, gauge->span.low, gauge->span.high)) +
        gauge->weight * ((gauge->load > gauge->span.high) - (gauge->load < gauge->span.low));
    gauge->price += share * (slope - gauge->price);
    gauge->stiffness = stiffness;
    gauge->shift = gauge->price / stiffness;
}
