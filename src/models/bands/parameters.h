// The tuning numbers of kcenter-line's strategy. Runs of prices are solved exactly and need none,
// so these are for groups that overlap, and for a cap on revenue.
#pragma once

// Sums in a search are less exact than those that judge a plan, by up to this share.
static const double REVENUE_NOISE = 1e-12;

// The local search tries so many offsets. Every third is just under the best plan's, and the others
// halve what is left.
enum { PROBES = 24, PROBES_PER_LEAP = 3 };
// Branch and bound takes at most so many rows, and by default so many nodes.
enum { MOST_ROWS_TO_PROVE = 40 };
static const double DEFAULT_NODES = 2e7;
// Where revenue has holes, the prices of a grouping count as so many nodes.
static const double NODES_PER_FIT = 2000;

// At one offset, the search for a revenue under the cap takes so many steps by default: among all
// runs, and for given bands. Half of them go into so many short tries.
static const double STEPS_FOR_RUNS = 8e6, STEPS_FOR_BANDS = 1e5;
enum { SHORT_TRIES = 32 };
// Its tables cost up to k times the square of the number of pieces, which is kept near this.
static const double MOST_TABLE_WORK = 2e8;
// It recurses once for each band.
enum { MOST_BANDS_TO_FIT = 2000 };

// Rows are outliers if they are at most this share of all, and multiply the offset by this factor.
static const double MOST_OUTLIERS = 1.0 / 3, OUTLIER_FACTOR = 3;
