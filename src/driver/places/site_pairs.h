// Reads pairs that lead from rows to sites, or from sites to rows.
#pragma once

#include "site_distances.h"

// Replaces the table with that of the rows, which keeps the columns that are taken. Returns the
// distances site by site.
double *take_pairs_to_sites(Table *table, const SiteList *sites, const DistanceOptions *options,
                            const char *by);
