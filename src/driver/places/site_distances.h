// Reads given distances from rows to sites: a column for each site, or pairs, in the input or in
// the file of --distances.
#pragma once

#include "base/dictionary.h"
#include "distance_options.h"

typedef struct {
    const Dictionary *ids;
    const char *file;
    bool have_names; // by which the input's columns may be known; else they are only numbered
} SiteList;

// Site by site, to each row; NULL if none are given. Distance columns leave the table, and pairs
// become the list of their origins, with the columns that are taken.
double *read_site_distances(Table *table, const SiteList *sites, const DistanceOptions *options,
                            const char *by);
