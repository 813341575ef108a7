// The rows of a stream that may still be on its front.
#pragma once

#include "base/text.h"
#include "models/front/dominance_tree.h"

typedef struct {
    bool all_ranks, unique;
    size_t threads;
} FrontRules;

typedef struct {
    size_t number; // in the whole input
    size_t text_end;
} FrontRow;

// All zeros but for the dimensions is an empty front.
typedef struct {
    Vectors vectors;
    FrontRow *rows;
    Buffer texts;
    size_t value_capacity, row_capacity;
    size_t offered, sift_at;
    DominanceTree
        dominators;         // the front as last sifted, if that is small enough to be worth asking
    const double *champion; // in the sieve, the last to beat a row
} Front;

// False if the vector is known to be beaten. Else the caller adds it.
bool front_may_take(Front *front, const double *vector);
void front_add(Front *front, const FrontRules *rules, const double *vector, size_t number,
               Text text);
// Keeps the rows that have a rank other than 0, and their ranks, in order.
void front_keep(Front *front, uint32_t *ranks);
// Drops what is beaten, unless all ranks are wanted, and returns the ranks of the rest.
uint32_t *front_sift(Front *front, const FrontRules *rules);
Text front_text(const Front *front, size_t row);
void front_free(Front *front);
