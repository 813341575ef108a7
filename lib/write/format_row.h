// Writes many numbers at once, as format_number would and several times as fast.
#pragma once

#include "base/base.h"

// Each gets a tab after it, and needs NUMBER_ROOM. Returns the end.
char *format_row(char *out, const double *values, size_t count, int digits);
