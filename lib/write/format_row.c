#include "format_row.h"

#include "format.h"
#include "table/decimal.h"

#include <math.h>

enum { BATCH = 64, MOST_QUICK_DIGITS = 15 };

// Sixteen digits for each number, padded with zeros, eight to a word in the order of the text.
typedef struct {
    uint64_t head[BATCH], tail[BATCH];
    int32_t whole[BATCH]; // how many come before the point; 0 for a number that needs the slow way
} Digits;

// Splits a number below 10^8 into fours, those into pairs, and those into digits.
INLINE uint64_t spread_digits(uint32_t value)
{
    const uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    const uint64_t hundreds = (fours * 10486 >> 20) & 0x0000007f0000007fU;
    const uint64_t pairs = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = (pairs * 103 >> 10) & 0x000f000f000f000fU;
    return tens | (pairs - 10 * tens) << 8;
}

static double ten_to(int exponent)
{
    return (double)POWERS_OF_TEN[MAX(exponent, 0)];
}

// Scaling errs by half a unit in the last place, which can change the rounding only close to a tie.
// Such numbers are left out, as are those below 1 or with too long a whole part.
VECTORIZED static void find_digits(const double *restrict values, size_t count, int digits,
                                   Digits *restrict found)
{
    double scale[BATCH] = {0}, whole[BATCH] = {0};
    for (int length = 1; length <= digits; length++) {
        const double least = ten_to(length - 1),
                     rise =
                         ten_to(digits - length) - (length > 1 ? ten_to(digits - length + 1) : 0);
        for (size_t i = 0; i < count; i++) {
            scale[i] += values[i] >= least ? rise : 0;
            whole[i] += values[i] >= least ? 1 : 0;
        }
    }
    const double limit = ten_to(digits), clear_of_tie = 0.5 - limit * 0x1p-52;
    const double unit = ten_to(digits - 8), head_scale = ten_to(8 - digits),
                 tail_scale = ten_to(16 - digits);
    for (size_t i = 0; i < count; i++) {
        const double scaled = values[i] * scale[i], nearest = floor(scaled + 0.5);
        const bool is_sure = (nearest < limit) & (fabs(scaled - nearest) < clear_of_tie);
        const double rounded = is_sure ? nearest : 0, head = floor(rounded / unit);
        found->head[i] = spread_digits((uint32_t)(int32_t)(head * head_scale));
        found->tail[i] = spread_digits((uint32_t)(int32_t)((rounded - head * unit) * tail_scale));
        found->whole[i] = (int32_t)(is_sure ? whole[i] : 0);
    }
}

static void store_digits(char *out, uint64_t digits)
{
    const uint64_t word = text_order(digits | EACH_BYTE('0'));
    memcpy(out, &word, sizeof word);
}

// Trailing zeros are dropped.
static char *write_digits(char *out, uint64_t head, uint64_t tail, unsigned whole)
{
    const uint128_t fraction = ((uint128_t)tail << 64 | head) >> 8 * whole;
    const unsigned length = (tail ? 16 : 8) - (unsigned)__builtin_clzll(tail ? tail : head) / 8;
    store_digits(out, head);
    store_digits(out + 8, tail);
    out[whole] = '.';
    store_digits(out + whole + 1, (uint64_t)fraction);
    store_digits(out + whole + 9, (uint64_t)(fraction >> 64));
    return out + (length > whole ? length + 1 : whole);
}

char *format_row(char *out, const double *values, size_t count, int digits)
{
    for (size_t done = 0; done < count; done += BATCH) {
        const size_t batch = MIN(count - done, BATCH);
        const bool is_quick = digits <= MOST_QUICK_DIGITS && batch >= 8;
        Digits found;
        if (is_quick)
            find_digits(values + done, batch, digits, &found);
        for (size_t i = 0; i < batch; i++) {
            out = is_quick && found.whole[i]
                      ? write_digits(out, found.head[i], found.tail[i], (unsigned)found.whole[i])
                      : format_number(out, values[done + i], digits);
            *out++ = '\t';
        }
    }
    return out;
}
