// Reads a list of the lot types that may be ordered.
#pragma once

#include "demand.h"
#include "models/lots/space.h"

// Each lot has a count for every size of the demand, whose table has this header. Never empty.
Lots read_catalog(const char *path, const Header *header, const Demand *demand, const char *by);
