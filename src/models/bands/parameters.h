// The tuning numbers of kcenter-line's strategy. Runs of prices are solved exactly and need none,
// so these are for groups that overlap.
#pragma once

// The local search tries so many offsets. Every third is just under the best plan's, and the others
// halve what is left.
enum { PROBES = 24, PROBES_PER_LEAP = 3 };
// Branch and bound takes at most so many rows, and by default so many nodes.
enum { MOST_ROWS_TO_PROVE = 40 };
static const double DEFAULT_NODES = 2e7;
