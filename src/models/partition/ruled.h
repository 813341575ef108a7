// Partitions as the solver for rules needs them.
#pragma once

#include "instance.h"
#include "models/rules/model.h"

// It borrows the instance, which is its context.
RuledModel ruled_partition_model(const Instance *instance);
void ruled_partition_model_free(const RuledModel *model);
