// The distinct prices, and their division into runs.
#pragma once

#include "instance.h"

// A place is one price with all its rows.
typedef struct {
    size_t rows, places;
    double *prices; // of each place
    // The weight between two places is the difference of their marks. The last mark is 0, so that
    // no mark times its price exceeds the revenue, and rounding stays small beside that.
    long double *marks;
} Line;

// Band b runs from the place ends[b - 1], or 0, to before ends[b].
typedef struct {
    uint32_t *ends;
    size_t count, capacity;
} Breaks;

// Here and below, rows are in order of price.
Line line_of(const double *prices, const double *weights, size_t rows);
void line_free(Line *line);

void breaks_add(Breaks *breaks, size_t end);
void breaks_copy(Breaks *to, const Breaks *from);
Band band_of(const Line *line, const Breaks *breaks, size_t band);
// For each row, its band.
size_t *groups_of(const Line *line, const Breaks *breaks, const double *prices);
// The bands of any grouping, whose numbers are below `count`. Empty groups are dropped, and the
// rest renumbered.
Band *bands_of(const double *prices, const double *weights, size_t rows, size_t *groups,
               size_t *count);
