#include "size_order.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "table/reader.h"

#include <math.h>

enum { MOST_SIZE_NAMES = 2000 };
enum { LETTERED, NUMBERED, OTHER, KINDS };

static bool take_name(Text *text, const char *name)
{
    const size_t length = strlen(name);
    if (text->length < length || !text_same_name((Text){text->bytes, length}, text_of(name)))
        return false;
    *text = text_after(*text, length);
    while (text->length > 0 && strchr(" -", *text->bytes))
        *text = text_after(*text, 1);
    return true;
}

// Takes digits, with a decimal point or comma among them.
static double take_number(Text *text)
{
    double number = 0, divisor = 1;
    for (bool is_fraction = false; text->length > 0; *text = text_after(*text, 1)) {
        if (is_digit(*text->bytes)) {
            number = 10 * number + (*text->bytes - '0');
            divisor *= is_fraction ? 10 : 1;
        } else if (!is_fraction && strchr(".,", *text->bytes)) {
            is_fraction = true;
        } else {
            break;
        }
    }
    return number / divisor;
}

// M is 0, L is 1, XL is 2 and XS is -2; S/M lies halfway. NaN for any other kind of size.
static double lettered_rank(Text size)
{
    Text first = size;
    if (text_next_item(&size, '/', &first) && size.bytes)
        return memchr(size.bytes, '/', size.length)
                   ? NAN
                   : (lettered_rank(first) + lettered_rank(size)) / 2;
    size = text_trim(first);
    const double times = size.length > 0 && is_digit(*size.bytes) ? take_number(&size) : NAN;
    double extras = 0;
    while (take_name(&size, "x") || take_name(&size, "extra"))
        extras++;
    if (!isnan(times) && extras != 1)
        return NAN;
    if (!isnan(times) && size.length == 0) // the plus sizes 1X, 2X and so on
        return times + 1.25;
    extras = isnan(times) ? extras : times;
    if (text_is_among(size, "m,medium"))
        return extras == 0 ? 0 : NAN;
    return text_is_among(size, "s,small")   ? -1 - extras
           : text_is_among(size, "l,large") ? 1 + extras
                                            : NAN;
}

// The first number decides, and a second, such as a length, breaks ties. Ages such as 2-3Y count
// in months, as those of babies do.
static double numbered_rank(Text size)
{
    double numbers[2] = {NAN, 0};
    const double unit = size.length > 1 && strchr("YyTt", size.bytes[size.length - 1]) &&
                                is_digit(size.bytes[size.length - 2])
                            ? 12
                            : 1;
    for (size_t found = 0; size.length > 0 && found < LENGTH(numbers);)
        if (is_digit(*size.bytes))
            numbers[found++] = take_number(&size);
        else if (found == 1 && text_take_prefix(&size, "½"))
            numbers[0] += 0.5;
        else
            size = text_after(size, 1);
    return numbers[0] * unit + numbers[1] * 1e-6;
}

size_t add_size(Dictionary *sizes, Text name)
{
    size_t number = dictionary_find(sizes, name);
    for (size_t s = 0; number == NONE && s < sizes->count; s++)
        number = text_same_name(name, dictionary_text(sizes, s)) ? s : NONE;
    if (number == NONE && is_total_name(name))
        die("\"%.*s\" is no size; remove the rows of totals", SHOWN(name));
    if (number == NONE && sizes->count == MOST_SIZE_NAMES)
        die("size \"%.*s\" is over the limit of %d different sizes", SHOWN(name), MOST_SIZE_NAMES);
    return number == NONE ? dictionary_add(sizes, name) : number;
}

bool is_size_name(Text name)
{
    Text rest = name;
    take_number(&rest);
    return !isnan(lettered_rank(name)) || (name.length > 0 && rest.length == 0);
}

size_t *order_of_sizes(const Dictionary *sizes)
{
    Ranked *ranked = NEW(Ranked, sizes->count);
    size_t *kinds = NEW(size_t, sizes->count);
    for (size_t s = 0; s < sizes->count; s++) {
        const Text size = dictionary_text(sizes, s);
        const double ranks[KINDS] = {lettered_rank(size), numbered_rank(size), 0};
        while (isnan(ranks[kinds[s]]))
            kinds[s]++;
        ranked[s] = (Ranked){ranks[kinds[s]], s};
    }
    sort_ranked(ranked, sizes->count);
    size_t *order = NEW(size_t, sizes->count), placed = 0;
    for (size_t kind = LETTERED; kind < KINDS; kind++)
        for (size_t s = 0; s < sizes->count; s++)
            if (kinds[ranked[s].index] == kind)
                order[placed++] = ranked[s].index;
    free(ranked);
    free(kinds);
    return order;
}
