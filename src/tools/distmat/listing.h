// Streams distances to standard output, as a matrix or as pairs.
#pragma once

#include "driver/places/places.h"
#include "geo/paths/many_to_many.h"
#include "grey.h"
#include "table/table.h"

typedef struct {
    Table *table;
    Places places;
    double *off_road; // of each row; NULL unless there is a net
} Side;

// Distances come from the trips or the grid, if there is one, and else from the sides.
typedef struct {
    const Side *from, *to; // the same, for a square matrix
    const Trips *trips;
    Grid grid;
} Listing;

typedef struct {
    bool is_bare, is_long;
    size_t nearest; // 0 for all
    double within;  // NaN for all
    int digits;
    size_t threads;
} Layout;

void write_listing(const Listing *listing, const Layout *layout);
