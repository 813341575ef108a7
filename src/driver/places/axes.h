// Which columns of a table may be coordinates, by their headings and their first cells.
#pragma once

#include "degrees.h"
#include "table/header.h"
#include "table/table.h"

typedef enum { PLAIN_AXES, NAMED_AXES, DEGREES, OPEN_AXES } AxesKind;

typedef struct {
    AxesKind
        kind; // named are x, y and z; open ones are those or degrees, as their values will show
    size_t *columns; // latitude first; the same one twice, if each cell holds a place
    size_t count;
    AngleAxis first_in_cell; // if that is known
    uint32_t srid;           // of geometries, once they are read
} Axes;

static inline bool is_in_one_cell(const Axes *axes)
{
    return axes->count == 2 && axes->columns[0] == axes->columns[1];
}

Axes two_axes(AxesKind kind, size_t first, size_t second);

typedef struct {
    Axes *items;
    size_t count, capacity;
} Candidates;

// The likeliest come first: lat and lon; x and y; longer headings of those; geometries; pairs in a
// cell. A solver's centres count only where there is nothing else. This takes no column.
Candidates find_candidates(const Table *table);
void candidates_free(Candidates *candidates);
bool has_candidates(const Table *table);
// Marks their columns as taken, and returns whether there are any.
bool take_candidates(Table *table);
// Finds the ids before the coordinates are read, and so keeps those from passing for ids.
size_t id_beside_places(Table *table);

// A column of places, with what its heading says of their order. No axes if it holds none.
Axes axes_in_cells(const Table *table, size_t column);

// Whether the headings say so.
bool are_lat_and_lon(const Table *table, size_t latitude, size_t longitude);
