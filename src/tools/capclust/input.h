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
    Positions site_positions;
} Input;

// `sites_path` and `by` may be NULL. Distance columns leave the table.
Input read_input(Table *table, const char *sites_path, const DistanceOptions *options,
                 const char *by);
void input_free(Input *input);
