// Costs and bans for the search under rules, where those are of distances to centres.
#pragma once

#include "models/cluster/instance.h"
#include "models/rules/search/workspace.h"

// For centres that are rows or sites; and for those that follow from a group's rows.
extern const Costing CHOSEN_CENTER_COSTS, FREE_CENTER_COSTS;

// A distance of inf is a ban alone.
static inline BannedCost banned_cost_at(const Instance *instance, size_t row, double distance,
                                        double reach)
{
    return (BannedCost){distance < INFINITY ? cost_at(instance, row, distance) : 0,
                        bans_for(distance, reach)};
}
