// The tuning numbers of the strategy for covering. Shares of work are of covering_work.
#pragma once

// Beyond so many pairs of rows and centres, only a sample of the centres is searched.
static const double MOST_PAIRS = 1e7;
// The bound then looks at all, in batches of a part of the sample's size, if they are no more than
// these.
enum { BATCHES_PER_SAMPLE = 2, MOST_BATCHES = 40 };

// Turns double, and by default end before this share; under -t none is longer than that.
static const double FIRST_TURN = 0.004, TURN_LIMIT = 0.6, LONGEST_TURN = 1.2;
// Of a turn, the bound gets this part, until this turn.
static const double BOUND_PART = 1, LAST_BOUND_TURN = 0.3;

// Without a time limit there are so many searches in a turn, on any number of threads.
enum { USUAL_SEARCHES = 2 };
// The core has so many centres for each that is open: those to which the bound is kindest.
enum { CORE_PER_CENTER = 16 };
// An annealing's first heat lies between these.
static const double LEAST_HEAT = 0.015, GREATEST_HEAT = 0.05;

// CBC chooses among the centres of so many of the latest selections, if they have no more pairs
// than that; with no time limit to stop it, far fewer.
enum { ELITE = 8, MOST_ELITE_PAIRS = 60000, MOST_USUAL_ELITE_PAIRS = 10000 };
static const double ELITE_NODES = 200;
// By default it gets the whole problem if the bound has left no more pairs than this; with so many
// nodes for each share.
enum { MOST_USUAL_PROOF_PAIRS = 20000 };
static const double PROOF_NODES = 2000;
// With --exact it gets so many times as many, because each call begins at the root.
static const double EXACT_NODES_FACTOR = 64;

// Under -t, a sample of the centres keeps the pairs to so many for each second, but no fewer than
// the second.
static const double PAIRS_PER_SECOND = 5e6, FEW_PAIRS = 4e6;
