// The rows, their demands and the sites, as the files give them.
#pragma once

#include "base/dictionary.h"
#include "driver/demands.h"
#include "driver/places/places.h"
#include "positions.h"

typedef struct {
    Places places;
    Demands demands;
    Positions positions;
    bool is_in_degrees;

    Dictionary site_ids;
    Places site_places;
    double *site_distances; // site by site, to each row, if the input gives them; else NULL
    double *site_capacities, *site_fees;
    bool has_site_capacities;
    bool *is_kept_open; // NULL for none
    Positions site_positions;
} Input;

typedef struct {
    const char *path, *kept_column; // either may be NULL
} SiteOptions;

// `by` may be NULL. Distance columns leave the table.
Input read_input(Table *table, SiteOptions sites, const DistanceOptions *options, const char *by);
void input_free(Input *input);
