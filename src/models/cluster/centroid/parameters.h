// The tuning numbers of the centroid's strategy.
#pragma once

// Shares of default_work, for the searches before and after the proof.
static const double FIRST_SEARCH_SHARE = 0.1, LAST_SEARCH_SHARE = 0.9;
// Under -t, the first search and then the proof may take these shares of the time that is left.
static const double FIRST_SEARCH_TIME = 0.5, PROOF_TIME = 0.8;

// The bound gets this share of default_work, and of the time that is left, for up to so many rows.
static const double PLANAR_BOUND_SHARE = 0.25, PLANAR_BOUND_TIME = 0.4;
enum { LARGEST_PLANAR_BOUND = 100000 };

// The proof lists at most so many groups, and by default gives CBC so many nodes.
static const double DEFAULT_SUBSETS = 2e4, EXACT_SUBSETS = 2e7, DEFAULT_NODES = 100;
