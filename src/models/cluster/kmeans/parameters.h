// The tuning numbers of the strategy for k-means. A unit of work takes about a nanosecond.
#pragma once

// The default work is a base, which small problems get in part, and so many looks at all distances;
// up to a limit.
static const double BASE_WORK = 1.5e8, FULL_BASE_CELLS = 8000, LOOKS = 300, MOST_WORK = 7e9;
// With sizes it is so many times that.
static const double SIZES_FACTOR = 5;

// Lloyd's method ends after so many rounds, or one that gains less than this share; that for the
// result.
enum { MOST_ROUNDS = 300 };
static const double ROUGH_GAIN = 2e-5, FINE_GAIN = 0;
// A trial is given up once this many more rounds like its last would not reach the best.
static const double HOPELESS_ROUNDS = 40;
// One that is this near to the best gets exact moves, up to so many rows times groups.
static const double PROMISING = 2e-3, MOST_TRIAL_CELLS = 2e5;

// There, the search also goes on from a trial that is worse by up to this share of one group's
// cost.
static const double DRIFT = 0.02;

// A trial relocates this share of the groups at first, and that part of it after each failure.
static const double FIRST_RELOCATED = 0.06, RELOCATION_SHRINKAGE = 0.8;
// With up to so many groups, this share of the trials start anew.
enum { MOST_RESTARTED_GROUPS = 30 };
static const double RESTART_SHARE = 0.25;

// With sizes, each row may have so many groups: its own, and the nearest.
enum { OFFERS = 6 };
// Two groups try swaps among so many rows of each.
enum { SWAPPED_ROWS = 3 };
