#include "decimal.h"

enum { MOST_DIGITS = 19 };

const uint64_t POWERS_OF_TEN[20] = {
    1U,
    10U,
    100U,
    1000U,
    10000U,
    100000U,
    1000000U,
    10000000U,
    100000000U,
    1000000000U,
    10000000000U,
    100000000000U,
    1000000000000U,
    10000000000000U,
    100000000000000U,
    1000000000000000U,
    10000000000000000U,
    100000000000000000U,
    1000000000000000000U,
    10000000000000000000U,
};

static const char *add_digits(const char *at, const char *end, uint64_t *digits)
{
    uint64_t sum = *digits;
    for (; at < end && is_digit(*at); at++)
        sum = sum * 10 + (uint64_t)(*at - '0');
    *digits = sum;
    return at;
}

bool parse_any_decimal(Text text, Decimal *decimal)
{
    const bool negative = text.length > 0 && text.bytes[0] == '-';
    const char *start = text.bytes + negative, *end = text.bytes + text.length;
    uint64_t digits = 0;
    const char *point = add_digits(start, end, &digits);
    if (point == start || (*start == '0' && point - start > 1))
        return false;
    ptrdiff_t decimals = 0;
    if (point < end) {
        decimals = end - point - 1;
        if (*point != '.' || decimals == 0 || add_digits(point + 1, end, &digits) != end)
            return false;
    }
    *decimal = (Decimal){digits, (unsigned)decimals, negative};
    return point - start + decimals <= MOST_DIGITS && digits >> DECIMAL_BITS == 0;
}

// Too long for a double. Divide exactly, and let a remainder tip the rounding.
double long_decimal_value(uint64_t digits, uint64_t divisor)
{
    const uint128_t scaled = (uint128_t)digits << 70, quotient = scaled / divisor;
    return (double)(quotient | (quotient * divisor != scaled)) * 0x1p-70;
}
