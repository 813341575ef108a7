// Writes a problem with fixed sizes as a quadratic assignment problem, in QAPLIB's format.
#pragma once

#include "models/partition/instance.h"

// Refuses what the format cannot say.
void write_qap(const Instance *instance, const char *path, int digits);
