// The distinct prices, and their division into runs.
#pragma once

#include "instance.h"

// A place is one price with all its rows.
typedef struct {
    size_t rows, places;
    double *prices; // of each place
    // The weight between two places is the difference of their marks. The mark at the dear end is
    // 0, so that no mark times its price exceeds the revenue, and rounding stays small beside that.
    long double *marks;
    PriceLimits *limits; // of each place, passed on as runs need it; or NULL
} Line;

// Band b runs from the place ends[b - 1], or 0, to before ends[b].
typedef struct {
    uint32_t *ends;
    size_t count, capacity;
} Breaks;

Line line_of(const Instance *instance);
void line_free(Line *line);

void breaks_add(Breaks *breaks, size_t end);
void breaks_copy(Breaks *to, const Breaks *from);
// Of the places from `begin` to before `end`.
Band band_between(const Line *line, size_t begin, size_t end);
Band band_of(const Line *line, const Breaks *breaks, size_t band);
// For each row, its band.
size_t *groups_of(const Line *line, const Breaks *breaks, const double *prices);
// The bands of any grouping, whose numbers are below `count`. Empty groups are dropped, and the
// rest renumbered.
Band *bands_of(const Instance *instance, size_t *groups, size_t *count);
