// Reads GeoJSON as a table: a row for each feature, with its properties, and then its geometry as
// WKT.
#pragma once

#include "table/header.h"
#include "table/table.h"

// For InputOptions. In messages, a feature's number stands in for the line.
Table read_feature_table(Text text, Header header);
