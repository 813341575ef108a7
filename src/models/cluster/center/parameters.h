// The tuning numbers of the p-center's strategy. Shares of work are of covering_work.
#pragma once

// The search takes a sample of the rows and of the centres, with so many for each group, but at
// least that many; or all, if they are not more by this factor.
enum { SAMPLE_PER_GROUP = 70, LEAST_SAMPLE = 2500 };
static const double WHOLE_FACTOR = 1.6;
// After each turn on a sample, it gains so many of each group's farthest rows.
enum { FARTHEST_PER_GROUP = 4 };
// Farthest-first order ends after so many distances, and the rest of a sample is drawn.
static const double MOST_TRAVERSED = 1e9;
// Rounds in which all centres move to the middle of their groups.
enum { POLISHING_ROUNDS = 12 };

// Without a time limit there are so many walkers, on any number of threads.
enum { USUAL_WALKERS = 2 };
// A walker aims this share under its radius, and after this share of a turn with no success, at
// that part of it.
static const double FIRST_LEAP = 0.04, LEAP_WORK = 0.15, LEAP_SHRINKAGE = 0.3, LEAST_LEAP = 1e-3;

// Turns double, and by default end before this share; under -t none is longer than that.
static const double FIRST_TURN = 0.002, TURN_LIMIT = 1, LONGEST_TURN = 0.6;
// Of a turn, the bound gets this part, and tries so many radii.
static const double BOUND_PART = 0.5;
enum { BOUND_RADII = 4, MOST_BOUND_PAIRS = 12000000 };
// CBC is asked by default up to so many rows, if the gap is no wider than this; with so many nodes
// for each share.
enum { MOST_USUAL_PROOF_ROWS = 1000 };
static const double USUAL_PROOF_GAP = 0.1, PROOF_NODES = 2000;
// By default, the squares of the rows in all its models come to no more than this.
static const double USUAL_ASKING = 6e5;

// With a capacity, a matching serves up to so many rows, and rows times centres for each group. The
// problem without it gets this share of the budget, and the search so many turns of that share.
enum { MOST_MATCHED_ROWS = 20000, MOST_MATCHED_PAIRS = 2000000, MATCHING_TURNS = 8 };
static const double UNCAPACITATED_SHARE = 0.15, MATCHING_TURN = 0.2;
// In the end, each row chooses among so many centres.
enum { COMPACTING_OFFERS = 12 };

// Other capacities go to the median's solver, up to so many rows times centres. Each radius gets
// this share of the effort, or that of the time that is left.
enum { MOST_MEDIAN_PAIRS = 100000 };
static const double MEDIAN_EFFORT = 0.5, MEDIAN_TIME_SHARE = 0.2;
