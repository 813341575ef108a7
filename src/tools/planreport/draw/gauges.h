// A line for each group by name, with its figures against their limits and against the start.
#pragma once

#include "bars.h"

enum { MOST_GAUGES = 60, GAUGES_ACROSS = 3 };

// A chart for each of up to three series, side by side. It has its own caption.
Picture draw_gauges(const Bars *bars, const Series *series, size_t series_count);
