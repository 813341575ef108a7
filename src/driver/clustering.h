// What capclust and netfac share between a task and the model: starts, and why there is no plan.
#pragma once

#include "demands.h"
#include "models/cluster/instance.h"
#include "outcome.h"

typedef struct {
    const Instance *instance;
    const Demands *demands;
    const size_t *places; // of the problem's rows among the task's; NULL if it has them all
} ClusterTask;

// For --write-lp. False, with the outcome's reason, if it is plain that there is no plan.
bool formulate_clustering(const ClusterTask *posed, const Task *task, Model *model,
                          Outcome *outcome);

// Gives the outcome all that the search has to say. Returns the plan, which may be none.
Plan find_clustering(const ClusterTask *posed, const Task *task, Outcome *outcome);

// For each group of a given plan, its place in lists of capacities and fees: its number, if all
// have one that is there. Else each, from the heaviest on, gets the cheapest that it fits, or the
// largest. Those left over come after the list.
size_t *places_in_list(const GivenPlan *given, const Demands *demands, const Task *task,
                       const Amounts *capacities, const Amounts *fees, size_t length,
                       Buffer *warning);
