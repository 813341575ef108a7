// Any objective of clustering, as the solver for rules needs it.
#pragma once

#include "models/cluster/instance.h"
#include "models/rules/model.h"

// It borrows the instance, which is its context. `demand` names the loads in messages, and may be
// NULL.
RuledModel ruled_cluster_model(const Instance *instance, const char *demand);
void ruled_cluster_model_free(const RuledModel *model);
