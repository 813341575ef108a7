// The sites that capclust has chosen from, and what has become of each.
#pragma once

#include "plan.h"

// The column of --keep-open may be NULL. Refuses a list that lacks a centre of the plan.
void read_sites(Plan *plan, Table *table, const char *kept_column);
// The id of the group's centre, or empty if that is none or one of its rows.
const char *site_name(const Plan *plan, const Group *group);
// Its place in the list, or NONE.
size_t site_of(const Plan *plan, const Group *group);

// The names of the part's centres that the other, which may be NULL, does not have.
const char *centers_only_in(const Plan *plan, const Part *part, const Part *other);

// Without a start at sites, and without --keep-open, no site is known to be kept or new.
typedef enum { OPEN_SITE, KEPT_SITE, NEW_SITE, CLOSED_SITE, UNUSED_SITE, STANDINGS } Standing;

typedef struct {
    Standing *of_groups;
    Standing *of_sites; // in the list
    size_t counts[STANDINGS];
} Standings;

Standings standings_of(const Plan *plan, const Part *part);
const char *standing_name(Standing standing);
