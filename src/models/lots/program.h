// The integer program of Gaul, Kurz and Rambau, (6) to (13).
#pragma once

#include "instance.h"
#include "methods/linear/model.h"

// Refuses one that cannot fit in memory.
void write_lot_program(const Instance *instance, Model *model);
