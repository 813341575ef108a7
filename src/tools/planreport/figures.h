// Numbers as people like to read them. All results are in the arena.
#pragma once

// Enough for four significant digits.
int decimals_for(double value);
// Of at most so many, those before the trailing zeros.
int decimals_needed(double value, int most);
// Enough to show a price as it is, within reason.
int price_decimals(double price);
// With commas between thousands. NaN is nothing.
const char *with_decimals(double value, int decimals);
const char *amount(double value);
const char *price(double value);
const char *percent(double fraction);
// A plus before a number that has no minus, unless it shows as zero.
const char *with_sign(const char *number);
