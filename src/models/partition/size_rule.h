// How large the user wants groups to be.
#pragma once

#include "base/base.h"

typedef struct {
    size_t least, most;
} Size;

// All zeros leaves the sizes free.
typedef struct {
    bool is_equal, leaves_out;
    Size *list; // one for all groups, or one for each
    size_t count;
} SizeRule;
