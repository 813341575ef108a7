// The tuning numbers of the diameter's strategy. Shares of work are of default_work.
#pragma once

// Groups of so many rows, or so many groups, first get these shares for a search among centres.
// Huge groups get no other search.
enum { LARGE_GROUP = 40, MANY_GROUPS = 10, HUGE_GROUP = 500 };
static const double LARGE_GROUP_SHARE = 0.4, MANY_GROUPS_SHARE = 0.06;
// With many groups, the p-center gets this share of the effort or the time.
static const double CIRCLES_SHARE = 0.2;
// Among centres, a distance d costs min(d / the diameter so far, STEEP_CAP)^4.
static const double STEEP_CAP = 10;

// The turns of search and colouring. Without --exact, the colouring gets only a part of its turn.
static const double FIRST_TURN = 0.05, TURN_GROWTH = 2.5, TURN_LIMIT = 0.5, COLORING_PART = 0.3;
// Of that, the first try to beat the plan gets a share, and each further one less. Bisections on
// the bound get as much.
static const double FIRST_TRY = 0.5, TRY_DECAY = 0.8;
enum { BISECTIONS = 6 };

// With more rows and no capacity, only the critical ones are coloured.
enum { FEW_COLORED_ROWS = 300 };

// The farthest-first traversal measures at most so many distances.
static const double MOST_TRAVERSED = 1e9;
// Dispersion gets this share of the work, but no more than so much for each group; and of the time.
static const double DISPERSION_SHARE = 0.25, DISPERSION_WORK_PER_GROUP = 5e6, DISPERSION_TIME = 0.2;

// With a fee, so many numbers of groups are tried by default.
enum { TRIED_COUNTS = 8 };

// Of the work and of the time, for making all groups compact at the end.
static const double COMPACTING_SHARE = 0.15;
// Under -t, the shares of the time that is left for the first bound, and for the search among
// centres.
static const double FIRST_BOUND_TIME = 0.3, CENTERS_TIME = 0.4;
