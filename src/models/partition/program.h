// The binary programs of Kalczynski et al.: Model A for fixed sizes, and Model B for others.
#pragma once

#include "instance.h"
#include "methods/linear/model.h"

void write_partition_program(const Instance *instance, Model *model);
