// The runs of prices with the least offset.
#pragma once

#include "dynamic_program.h"

// Offsets that differ by less than this share count as equal.
static const double OFFSET_TOLERANCE = 1e-11;

typedef struct {
    Cuts cuts;
    double offset; // infinite if no plan meets the rules
    double bound;  // below the offset only if the budget ran out
} Banding;

Banding best_bands(const Line *line, const Rules *rules, size_t k, const Budget *budget);
// The fewest runs that keep within the offset. Their offset is infinite if no number will do.
Banding fewest_bands(const Line *line, const Rules *rules, double offset, const Budget *budget);
// A price that is off by exactly a limit in decimals may be a little over it in binary.
double with_binary_slack(const Line *line, const Rules *rules, double offset);
