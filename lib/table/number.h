// Reads numbers as people write them, whatever the locale.
#pragma once

#include "decimal.h"

// Accepts a finite number with this decimal mark ('.' or ','), and with any of: blanks around it,
// a currency sign, marks between thousands, an exponent, brackets for a minus.
bool number_parse(Text text, char decimal_mark, double *value);
bool number_is_infinity(Text text);
// Reads 25% as 0.25.
bool percentage_parse(Text text, char decimal_mark, double *value);
// Whether it is what R, pandas or a database writes for no value.
bool is_null_word(Text text);
// The same where a number is expected, and so an empty text, a dash or #N/A too.
bool means_no_value(Text text);

// What a text says about the decimal mark of its file. These are bits, to be gathered in a set.
typedef enum {
    NOT_A_NUMBER = 0,
    ANY_MARK = 1,       // 1234
    NEEDS_POINT = 2,    // 1.5
    NEEDS_COMMA = 4,    // 1,5
    DOUBTFUL_POINT = 8, // 1.234
    DOUBTFUL_COMMA = 16 // 1,234
} NumberForm;

NumberForm number_form(Text text);

static inline NumberForm decimal_form(Decimal decimal)
{
    if (decimal.decimals == 3 && decimal.digits >= 1000 && decimal.digits < 1000000)
        return DOUBTFUL_POINT;
    return decimal.decimals ? NEEDS_POINT : ANY_MARK;
}
