// The neighbours of --connected: rows whose polygons share an edge.
#pragma once

#include "links.h"

// From the first column that holds polygons. A row that has none falls under --missing.
LinkFile link_polygons(Table *table);
