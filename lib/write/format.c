#include "format.h"

#include "table/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double SMALLEST_PLAIN = 1e-4, LARGEST_PLAIN = 1e18;

static const char DIGIT_PAIRS[] = "00010203040506070809101112131415161718192021222324"
                                  "25262728293031323334353637383940414243444546474849"
                                  "50515253545556575859606162636465666768697071727374"
                                  "75767778798081828384858687888990919293949596979899";

// Writes exactly `count` digits, with leading zeros.
static char *write_digits(char *out, uint64_t value, unsigned count)
{
    char *at = out + count;
    for (; at - out >= 2; value /= 100, at -= 2)
        memcpy(at - 2, &DIGIT_PAIRS[value % 100 * 2], 2);
    if (at > out)
        *out = (char)('0' + value);
    return out + count;
}

static unsigned count_digits(uint64_t value)
{
    const unsigned estimate = (unsigned)(64 - __builtin_clzll(value | 1)) * 1233 >> 12;
    return estimate + ((value | 1) >= POWERS_OF_TEN[estimate]);
}

static char *write_with_point(char *out, uint64_t digits, unsigned count, unsigned decimals)
{
    if (decimals == 0)
        return write_digits(out, digits, count);
    count = MAX(count, decimals + 1);
    char all[NUMBER_ROOM] = "";
    write_digits(all, digits, count);
    // Copies of a fixed length are quicker than exact ones.
    const unsigned whole = count - decimals;
    memcpy(out, all, NUMBER_ROOM / 2);
    out[whole] = '.';
    memcpy(out + whole + 1, all + whole, NUMBER_ROOM / 2);
    return out + count + 1;
}

char *format_decimal(char *out, Decimal decimal)
{
    if (decimal.negative)
        *out++ = '-';
    return write_with_point(out, decimal.digits, count_digits(decimal.digits), decimal.decimals);
}

static uint128_t power_of_ten(int exponent)
{
    const int small = MIN(exponent, 19);
    return (uint128_t)POWERS_OF_TEN[small] * POWERS_OF_TEN[exponent - small];
}

// mantissa / 2^shift * 10^decimals, rounded half to even with no error on the way.
static uint64_t round_scaled(uint64_t mantissa, int shift, int decimals)
{
    const uint128_t scaled = mantissa * power_of_ten(decimals);
    const uint128_t under_half = ((uint128_t)1 << (shift - 1)) - 1;
    return (uint64_t)((scaled + under_half + (scaled >> shift & 1)) >> shift);
}

// For a fraction whose whole part alone has too many digits.
static char *write_rounded_whole(char *out, double value, unsigned dropped)
{
    const uint64_t unit = POWERS_OF_TEN[dropped];
    const uint64_t whole = ((uint64_t)value + unit / 2) / unit * unit;
    return write_digits(out, whole, count_digits(whole));
}

// For a positive value that is no integer.
static char *write_fraction(char *out, double value, int digits)
{
    int leading = value >= 1 ? (int)count_digits((uint64_t)(int64_t)value) : 0;
    if (value < 0.1)
        leading = -1 - (value < 0.01) - (value < 0.001);
    if (leading > digits)
        return write_rounded_whole(out, value, (unsigned)(leading - digits));

    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const uint64_t hidden_bit = (uint64_t)1 << 52;
    const int decimals = digits - leading;
    const uint64_t rounded =
        round_scaled(bits % hidden_bit + hidden_bit, 1075 - (int)(bits >> 52), decimals);
    const unsigned count = (unsigned)digits + (rounded == POWERS_OF_TEN[digits]);
    out = write_with_point(out, rounded, count, (unsigned)decimals);
    if (decimals == 0)
        return out;
    while (out[-1] == '0')
        out--;
    return out - (out[-1] == '.');
}

char *format_number(char *out, double value, int digits)
{
    if (isnan(value))
        return out;
    if (value < 0)
        *out++ = '-';
    value = fabs(value);
    if (value < LARGEST_PLAIN) {
        const int64_t whole = (int64_t)value;
        if ((double)whole == value)
            return write_digits(out, (uint64_t)whole, count_digits((uint64_t)whole));
        if (value >= SMALLEST_PLAIN)
            return write_fraction(out, value, digits);
    }
    return out + snprintf(out, NUMBER_ROOM - 1, "%.*g", digits, value);
}

char *format_exact(char *out, double value)
{
    for (int digits = 15;; digits++) {
        char *end = format_number(out, value, digits);
        const Text text = {out, (size_t)(end - out)};
        Decimal decimal;
        double again = NAN;
        if (decimal_parse(text, &decimal))
            again = decimal_value(decimal);
        else
            number_parse(text, '.', &again);
        if (again == value || digits == MOST_SIGNIFICANT_DIGITS)
            return end;
    }
}

const char *number_string(double value, Scratch *scratch)
{
    *format_number(scratch->bytes, value, DEFAULT_DIGITS) = '\0';
    return scratch->bytes;
}
