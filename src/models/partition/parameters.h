// The tuning numbers of grasp-part's strategy. A unit of work takes about a nanosecond.
#pragma once

#include "instance.h"

#include <math.h>

// The search.

// Enough to settle small problems, and less than in proportion for large ones. Annealing, for rows
// that form no clusters, needs more.
static inline double search_work(const Instance *instance, bool is_clustered)
{
    const double rows = (double)MAX(instance->rows, 12);
    const double work = MIN(MIN(1.5e4 * rows * rows, 2e6 * rows), 4e9 * sqrt(rows / 2000));
    return is_clustered ? work : MAX(work, MIN(4 * work, 1.2e9));
}

// The memetic search needs a link for each row and group, and takes so many. With very many groups,
// a child differs from its parent in few of those, and POPMUSIC soon does better.
static const double MOST_LINKS = 8e6, MOST_LINKS_OF_VERY_MANY = 4e5;
enum { MANY_GROUPS = 24, VERY_MANY_GROUPS = 200 };
// With many large groups, it gets this share, and POPMUSIC the rest.
static const double MEMETIC_SHARE = 0.7;
// Of its own, the share for the coarse model; and for each pilot search among huge distances.
static const double COARSE_SHARE = 0.6, PILOT_SHARE = 1.0 / 16;
// Where the coarse model is the only one, it has enough with this share of the work.
static const double ONLY_COARSE_SHARE = 0.15;
// Distances are squeezed if the largest is so many times the typical one, after a search with this
// share that sees them as they are.
static const double SQUEEZED_RATIO = 256, UNSQUEEZED_SHARE = 0.3;
// Under -t, the share of the time that is left for each toll on the gaps among sparse pairs.
static const double GAP_STAGE_TIME = 0.35;
// For --method grasp.
enum { DEFAULT_RESTARTS = 1000 };

// The proof.

// In rows: for a proof by default, and with --exact.
enum { SMALL_ROWS = 300, LARGEST_PROOF = 1000 };

// About what the default search does on a problem that is small enough for one.
static inline double usual_work(const Instance *instance)
{
    return 2e6 + 1e4 * (double)(instance->rows * instance->rows);
}

// Turns double from the first. By default the proof gets the usual work and so much more, up to a
// limit.
static const double FIRST_TURN = 1e7, EXTRA_PROOF_WORK = 5e7, MOST_PROOF_WORK = 4e8;
// With --exact, the search gets this much of each turn's work.
static const double SEARCH_PART = 0.1;
// Under -t: the most of the time for the first bound and the first search, and the least and the
// most for a proof without --exact.
static const double FIRST_BOUND_TIME = 0.15, FIRST_SEARCH_TIME = 0.3, LEAST_PROOF_TIME = 0.05,
                    MOST_PROOF_TIME = 0.15;

// From this mean size of a group, the semidefinite engine leads at first.
enum { LARGE_GROUP = 12 };
// Of the leader's work, for the other engine before and after it has a bound.
static const double FIRST_RIVAL_SHARE = 0.3, RIVAL_SHARE = 0.08;
