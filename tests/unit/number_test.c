// The fast paths for numbers agree with the C library.
#include "base/rng.h"
#include "expect.h"
#include "table/number.h"
#include "write/format.h"
#include "write/format_row.h"

#include <math.h>
#include <string.h>

enum { TRIALS = 100000 };

static double any_number(Rng *rng)
{
    const double magnitude = pow(10, (double)rng_below(rng, 30) - 10);
    const double value = (2 * rng_unit(rng) - 1) * magnitude;
    // Eighths are exact ties for many numbers of digits.
    return rng_chance(rng, 0.3) ? round(value * 8) / 8 : value;
}

static void reads_as_strtod_does(Rng *rng)
{
    size_t fast = 0;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        char text[64];
        snprintf(text, sizeof text, "%.*f", (int)rng_below(rng, 18), any_number(rng));
        const double expected = strtod(text, NULL);
        double value = NAN;
        EXPECT(number_parse(text_of(text), '.', &value) && value == expected, "%s", text);
        Decimal decimal;
        if (!decimal_parse(text_of(text), &decimal))
            continue;
        Scratch again;
        *format_decimal(again.bytes, decimal) = '\0';
        EXPECT(decimal_value(decimal) == expected && strcmp(again.bytes, text) == 0, "%s", text);
        EXPECT(decimal_form(decimal) == number_form(text_of(text)), "%s", text);
        fast++;
    }
    EXPECT(fast > TRIALS / 3, "the fast path took %zu", fast);
}

static void both_fast_paths_agree(Rng *rng)
{
    for (size_t trial = 0; trial < TRIALS; trial++) {
        char bytes[20];
        const Text text = {bytes, 1 + rng_below(rng, sizeof bytes)};
        for (size_t i = 0; i < text.length; i++)
            bytes[i] = (char)('0' + rng_below(rng, 10));
        for (size_t others = rng_below(rng, 3); others > 0; others--)
            bytes[rng_below(rng, text.length)] = "......0-,/:e\xb0"[rng_below(rng, 13)];
        Decimal quick = {0}, general = {0};
        const bool is_plain = parse_any_decimal(text, &general);
        EXPECT(decimal_parse(text, &quick) == is_plain, "%.*s", SHOWN(text));
        EXPECT(!is_plain || (quick.digits == general.digits && quick.decimals == general.decimals),
               "%.*s", SHOWN(text));
    }
}

static void writes_as_printf_does(Rng *rng)
{
    for (size_t trial = 0; trial < TRIALS; trial++) {
        const double value = any_number(rng);
        const int digits = 1 + (int)rng_below(rng, MOST_SIGNIFICANT_DIGITS);
        const bool is_whole = value == floor(value) && fabs(value) < 1e18;
        char expected[64];
        Scratch text;
        snprintf(expected, sizeof expected, "%.*g", is_whole ? 20 : digits, value);
        *format_number(text.bytes, value, digits) = '\0';
        EXPECT(strtod(text.bytes, NULL) == strtod(expected, NULL), "%s for %s", text.bytes,
               expected);
        EXPECT(strchr(expected, 'e') || value == 0 || strcmp(text.bytes, expected) == 0,
               "%s for %s", text.bytes, expected);
        *format_exact(text.bytes, value) = '\0';
        EXPECT(strtod(text.bytes, NULL) == value, "%s for %a", text.bytes, value);
    }
}

static void writes_rows_as_single_numbers(Rng *rng)
{
    enum { COUNT = 100 };
    static const double ODD[] = {0, 1, 10, -3, 9.9999999999996, 0.99999999999996, NAN, INFINITY};
    for (size_t trial = 0; trial < TRIALS / 10; trial++) {
        const int digits = 1 + (int)(trial % MOST_SIGNIFICANT_DIGITS);
        double values[COUNT];
        char expected[COUNT * NUMBER_ROOM], row[COUNT * NUMBER_ROOM], *end = expected;
        for (size_t i = 0; i < COUNT; i++) {
            const double near_tie =
                ((double)rng_below(rng, 100000) + 0.5) / pow(10, (double)(i % 6));
            values[i] = i % 7 == 0   ? ODD[rng_below(rng, LENGTH(ODD))]
                        : i % 7 == 1 ? near_tie
                                     : fabs(any_number(rng));
            end = format_number(end, values[i], digits);
            *end++ = '\t';
        }
        *end = *format_row(row, values, COUNT, digits) = '\0';
        EXPECT(strcmp(row, expected) == 0, "%s\nfor %s", row, expected);
    }
}

static void reads_what_people_write(void)
{
    static const struct {
        const char *text;
        char mark;
        double value; // NaN if it is no number
    } CASES[] = {
        {"1.234,50", ',', 1234.5},
        {"1,234.50", '.', 1234.5},
        {"1 234,50", ',', 1234.5},
        {"€ 12", '.', 12},
        {"1E+03", '.', 1000},
        {"(7)", '.', -7},
        {" +.5 ", '.', 0.5},
        {"1,23.4", '.', NAN},
        {"1.5", ',', NAN},
        {"nan", '.', NAN},
        {"0x10", '.', NAN},
        {"1e999", '.', NAN},
        {"", '.', NAN},
        {"-", '.', NAN},
        {"1 2", '.', NAN},
    };
    for (size_t c = 0; c < LENGTH(CASES); c++) {
        double value = 0;
        const bool is_number = number_parse(text_of(CASES[c].text), CASES[c].mark, &value);
        EXPECT(is_number ? value == CASES[c].value : isnan(CASES[c].value), "%s", CASES[c].text);
    }
}

int main(void)
{
    Rng rng = rng_seeded(1);
    reads_as_strtod_does(&rng);
    both_fast_paths_agree(&rng);
    writes_as_printf_does(&rng);
    writes_rows_as_single_numbers(&rng);
    reads_what_people_write();
    return EXIT_SUCCESS;
}
