// The integer program of Kepalas and Žilinskas, for Manhattan distances in the plane.
#pragma once

#include "methods/linear/model.h"
#include "models/cluster/instance.h"

// Refuses one that cannot fit in memory.
void write_net_program(const Instance *instance, Model *model);
