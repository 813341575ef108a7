// Where most pairs are inf, as among the nearest few of each row, a search is blind: it cannot tell
// a near miss from a far one. So each gap is filled with a toll plus an estimate of the way along
// the finite pairs, from the shortest paths to a few landmarks (Goldberg and Harrelson, 2005). No
// plan then costs more than it did, and one that has no gap costs the same, so bounds stay true.
#pragma once

#include "distances.h"

enum { LANDMARKS = 8 };

typedef struct GapFiller {
    double unit, toll;        // the longest finite distance, in which the toll and the ways count
    float (*ways)[LANDMARKS]; // from each place of the matrix
} GapFiller;

// Whether the rows are many, and most of their pairs are inf.
bool has_many_gaps(const Distances *rows);
// Whether a sparse matrix lists too few pairs for any row to reach its share of so many groups.
bool lacks_pairs(const Distances *rows, size_t groups);
GapFiller new_gap_filler(const Distances *rows);
// For plans that still have gaps. False once that is of no more use.
bool raise_toll(GapFiller *filler);
// Among the distances between this place and those rows.
void fill_gaps(const GapFiller *filler, size_t place, const Distances *to, double *values);
