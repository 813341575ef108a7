// The most revenue that runs of prices can bring within one offset, by dynamic programming.
#pragma once

#include "line.h"
#include "methods/budget.h"
#include "methods/upper_envelope.h"

// A band from place i to before place j gets the top price of i, or under --bounded the last price
// before j if that is less. Each case is a window of lines.
typedef struct {
    const Line *line;
    const PriceRules *rules;
    double offset;
    double *marks;                  // the line's, as doubles
    double *tops;                   // for each place
    double *minus_lasts;            // for each j; negative, so that weights can be the slopes
    uint32_t *first, *middle, *end; // for each j, the starts of the two cases
    double *values, *usable; // for each j, the best up to it; and that if a band may start there
    uint32_t *parents;
    Envelope at_top, at_last;
} DynamicProgram;

DynamicProgram program_new(const Line *line, const PriceRules *rules);
void program_free(DynamicProgram *program);
void program_set_offset(DynamicProgram *program, double offset);

// Minus infinity if the breaks do not keep within the offset.
double revenue_of(const DynamicProgram *program, const Breaks *breaks);

// These return the revenue of the breaks that they find.

// Any number of bands, each charged the dual. O(n).
double best_with_dual(DynamicProgram *program, double dual, Breaks *breaks);
// At most k bands, in O(kn) time and O(n sqrt k) memory. NaN if the budget runs out.
double best_with_count(DynamicProgram *program, size_t k, const Budget *budget, Breaks *breaks);
