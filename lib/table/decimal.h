// The fast path for plain numbers. It is inline because a matrix has millions of them.
#pragma once

#include "base/text.h"

#include <string.h>

__extension__ typedef unsigned __int128 uint128_t;

extern const uint64_t POWERS_OF_TEN[20];

// A plain number, such as -12.50, in a form from which its text can be written again.
typedef struct {
    uint64_t digits;   // 1250
    unsigned decimals; // 2
    bool negative;
} Decimal;

enum { DECIMAL_BITS = 57 }; // enough for 17 digits

#define EACH_BYTE(value) (0x0101010101010101U * (value))

// Between memory and a word that has the first character in its lowest byte.
static inline uint64_t text_order(uint64_t word)
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word;
}

// Eight characters, with digits turned into their values.
static inline uint64_t load_digits(const char *at)
{
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
    return text_order(word) ^ EACH_BYTE('0');
}

static inline uint64_t non_digits(uint64_t word)
{
    return (((word & EACH_BYTE(0x7f)) + EACH_BYTE(0x76)) | word) & EACH_BYTE(0x80);
}

// Joins neighbours into pairs, pairs into fours, and those into one number.
static inline uint64_t join_digits(uint64_t word)
{
    word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ffU;
    word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffffU;
    return (word * 10000 + (word >> 32)) & 0xffffffffU;
}

// Reads 9 to 16 characters with an early point, as computed distances have it, with no branch that
// depends on their digits. False for anything else.
static inline bool parse_long_fraction(Text text, Decimal *decimal)
{
    if (text.length < 9 || text.length > 16)
        return false;
    const unsigned rest = (unsigned)text.length - 8;
    const uint64_t head = load_digits(text.bytes);
    const uint64_t tail = load_digits(text.bytes + rest) & UINT64_MAX << (64 - 8 * rest);
    const unsigned point = (unsigned)__builtin_ctzll(non_digits(head) | (uint64_t)1 << 63) / 8;
    const uint64_t whole = ((uint64_t)1 << 8 * point) - 1;
    const uint64_t joined = (head & whole) << 8 | (head & ~whole << 8);
    *decimal = (Decimal){join_digits(joined) * POWERS_OF_TEN[rest] + join_digits(tail),
                         (unsigned)text.length - point - 1, false};
    return (text.bytes[point] == '.') & (point > 0) & ((*text.bytes != '0') | (point == 1)) &
           !(non_digits(joined) | non_digits(tail));
}

bool parse_any_decimal(Text text, Decimal *decimal);

// Accepts only a minus, digits without leading zeros, and a point between digits.
static inline bool decimal_parse(Text text, Decimal *decimal)
{
    if (parse_long_fraction(text, decimal))
        return true;
    Decimal other = {0}; // so that the caller's can stay in registers
    const bool is_plain = parse_any_decimal(text, &other);
    *decimal = other;
    return is_plain;
}

double long_decimal_value(uint64_t digits, uint64_t divisor);

// Rounded exactly as strtod rounds.
static inline double decimal_value(Decimal decimal)
{
    const uint64_t divisor = POWERS_OF_TEN[decimal.decimals];
    const double value = decimal.digits >> 53
                             ? long_decimal_value(decimal.digits, divisor)
                             : (double)(int64_t)decimal.digits / (double)(int64_t)divisor;
    return decimal.negative ? -value : value;
}
