#include "number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_NUMBER = 400 };

static const char *const CURRENCIES[] = {"€", "$", "£", "¥", "₹", "EUR", "USD", "GBP", "CHF"};

static bool take_currency(Text *text)
{
    for (size_t c = 0; c < LENGTH(CURRENCIES); c++)
        if (text_take_prefix(text, CURRENCIES[c]) || text_take_suffix(text, CURRENCIES[c])) {
            *text = text_trim(*text);
            return true;
        }
    return false;
}

// Returns '-', '+' or, for no sign, 0.
static char take_sign(Text *text)
{
    if (text_take_prefix(text, "-") || text_take_prefix(text, "−"))
        return '-';
    if (text_take_prefix(text, "+"))
        return '+';
    Text inside = *text;
    if (!text_take_prefix(&inside, "(") || !text_take_suffix(&inside, ")"))
        return 0;
    *text = inside;
    return '-';
}

// Moves the leading digits to the end of `plain`, and counts them.
static size_t take_digits(Text *text, char **plain)
{
    size_t count = 0;
    while (count < text->length && is_digit(text->bytes[count]))
        *(*plain)++ = text->bytes[count++];
    *text = text_after(*text, count);
    return count;
}

static bool take_thousands_mark(Text *text, char decimal_mark)
{
    const size_t blank = text_leading_blank(*text);
    *text = text_after(*text, blank);
    return blank || text_take_prefix(text, decimal_mark == '.' ? "," : ".") ||
           text_take_prefix(text, "'") || text_take_prefix(text, "’");
}

// Rewrites an unsigned number for strtod. False if it is none.
static bool make_plain(Text text, char decimal_mark, char *plain)
{
    const char *first = plain;
    size_t digits = take_digits(&text, &plain);
    if (digits >= 1 && digits <= 3 && *first != '0')
        while (take_thousands_mark(&text, decimal_mark))
            if (take_digits(&text, &plain) != 3)
                return false;
    if (text_take_prefix(&text, decimal_mark == '.' ? "." : ",")) {
        *plain++ = '.';
        digits += take_digits(&text, &plain);
    }
    if (text_take_prefix(&text, "e") || text_take_prefix(&text, "E")) {
        *plain++ = 'e';
        if (text_take_prefix(&text, "-"))
            *plain++ = '-';
        else
            text_take_prefix(&text, "+");
        if (take_digits(&text, &plain) == 0)
            return false;
    }
    *plain = '\0';
    return digits > 0 && text.length == 0;
}

// A quick way out for words, codes and dates, of which a file may have millions.
static bool may_be_number(Text text)
{
    bool has_digit = false;
    for (size_t i = 0; i < text.length; i++) {
        const char c = text.bytes[i];
        if ((c == '-' || c == '/') && i > 0 && is_digit(text.bytes[i - 1]))
            return false;
        has_digit |= is_digit(c);
    }
    const bool starts_as_code =
        text.length > 1 && (*text.bytes | ' ') >= 'a' && (*text.bytes | ' ') <= 'z' &&
        (is_digit(text.bytes[1]) || (text.length > 2 && is_digit(text.bytes[2])));
    return has_digit && !starts_as_code;
}

bool number_parse(Text text, char decimal_mark, double *value)
{
    text = text_trim(text);
    if (text.length >= LONGEST_NUMBER || !may_be_number(text))
        return false;
    char sign = take_sign(&text);
    const bool is_bare =
        text.length > 0 && is_digit(*text.bytes) && is_digit(text.bytes[text.length - 1]);
    if (!is_bare && take_currency(&text) && !sign)
        sign = take_sign(&text);
    char plain[LONGEST_NUMBER];
    if (!make_plain(text, decimal_mark, plain))
        return false;
    // No tool calls setlocale, so strtod expects a point.
    *value = (sign == '-' ? -1 : 1) * strtod(plain, NULL);
    return isfinite(*value);
}

bool number_is_infinity(Text text)
{
    return text_is_among(text, "inf,+inf,infinity,∞");
}

// An exponent shifts the point with no error of rounding.
bool percentage_parse(Text text, char decimal_mark, double *value)
{
    text = text_trim(text);
    if (!text_take_suffix(&text, "%") || text.length >= LONGEST_NUMBER)
        return false;
    text = text_trim(text);
    char shifted[LONGEST_NUMBER + sizeof "e-2"];
    snprintf(shifted, sizeof shifted, "%.*se-2", (int)text.length, text.bytes);
    return number_parse(text_of(shifted), decimal_mark, value);
}

bool is_null_word(Text text)
{
    static const char *const WORDS[] = {"NA",  "NULL", "null", "None",  "NaN",
                                        "nan", "\\N",  "<NA>", "<Null>"};
    if (text.length < 2 || text.length > 6 || !strchr("Nn\\<", *text.bytes))
        return false;
    for (size_t w = 0; w < LENGTH(WORDS); w++)
        if (text_equal(text, text_of(WORDS[w])))
            return true;
    return false;
}

bool means_no_value(Text text)
{
    return text.length == 0 || is_null_word(text) || text_is_among(text, "-,NA,NaN,N/A,#N/A");
}

NumberForm number_form(Text text)
{
    if (!may_be_number(text_trim(text)))
        return NOT_A_NUMBER;
    double with_point = 0, with_comma = 0;
    const bool point_fits = number_parse(text, '.', &with_point);
    const bool has_comma = memchr(text.bytes, ',', text.length);
    if (!has_comma && !point_fits && !memchr(text.bytes, '.', text.length))
        return NOT_A_NUMBER;
    const bool comma_fits = number_parse(text, ',', &with_comma);
    if (point_fits != comma_fits)
        return point_fits ? NEEDS_POINT : NEEDS_COMMA;
    if (!point_fits)
        return NOT_A_NUMBER;
    if (with_point == with_comma)
        return ANY_MARK;
    return has_comma ? DOUBTFUL_COMMA : DOUBTFUL_POINT;
}
