// Writes numbers, with printf's rounding and many times its speed.
#pragma once

#include "table/decimal.h"

enum {
    DEFAULT_DIGITS = 10,
    MOST_SIGNIFICANT_DIGITS = 17,
    NUMBER_ROOM = 48, // bytes that any of these functions may touch
};

// Room for a short text made on demand.
typedef struct {
    char bytes[NUMBER_ROOM];
} Scratch;

// Each of these returns the end of what it wrote, and adds no NUL.

// Integers are written in full, and other numbers with this many significant digits, less trailing
// zeros. Only those under 1e-4 or from 1e18 get an exponent. NaN is written as nothing.
char *format_number(char *out, double value, int digits);
// With as few digits, from 15 on, as read back to the same value.
char *format_exact(char *out, double value);
char *format_decimal(char *out, Decimal decimal);

// For messages.
const char *number_string(double value, Scratch *scratch);
