#include "figures.h"

#include "arena.h"
#include "base/base.h"

#include <math.h>
#include <string.h>

enum { MOST_DECIMALS = 7 };

static bool needs_exponent(double value)
{
    return fabs(value) >= 1e15 || (value != 0 && fabs(value) < 1e-5);
}

int decimals_for(double value)
{
    if (!isfinite(value) || value == 0)
        return 0;
    const int decimals = 3 - (int)floor(log10(fabs(value)));
    return MAX(decimals, 0);
}

int decimals_needed(double value, int most)
{
    int decimals = 0;
    if (needs_exponent(value))
        return most;
    while (decimals < most && fabs(round(value * pow(10, decimals)) * pow(10, most - decimals) -
                                   round(value * pow(10, most))) > 0.5)
        decimals++;
    return decimals;
}

int price_decimals(double price)
{
    const int most = MAX(decimals_for(price), 2), decimals = decimals_needed(price, most);
    return decimals == 1 ? 2 : decimals;
}

const char *with_decimals(double value, int decimals)
{
    if (!isfinite(value))
        return isnan(value) ? "" : value > 0 ? "∞" : "-∞";
    if (fabs(value) >= 1e15 || (decimals > MOST_DECIMALS && needs_exponent(value)))
        return phrase("%.4g", value);
    const char *digits =
        phrase("%.*f", value == 0 && decimals > MOST_DECIMALS ? 0 : decimals, fabs(value));
    Buffer text = {0};
    if (value < 0 && strpbrk(digits, "123456789"))
        buffer_add_char(&text, '-');
    for (size_t whole = strcspn(digits, "."); whole-- > 0;) {
        buffer_add_char(&text, *digits++);
        if (whole > 0 && whole % 3 == 0)
            buffer_add_char(&text, ',');
    }
    buffer_add(&text, text_of(digits));
    return kept_string(&text);
}

const char *amount(double value)
{
    return with_decimals(value, decimals_needed(value, decimals_for(value)));
}

const char *price(double value)
{
    return with_decimals(value, price_decimals(value));
}

const char *percent(double fraction)
{
    const double value = 100 * fraction;
    return isnan(value)
               ? ""
               : phrase("%s%%",
                        with_decimals(value, decimals_needed(value, fabs(value) < 1 ? 2 : 1)));
}

const char *with_sign(const char *number)
{
    return *number == '-' || !strpbrk(number, "123456789") ? number : phrase("+%s", number);
}
