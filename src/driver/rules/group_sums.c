#include "group_sums.h"

static bool is_load(const LimitedSum *sum)
{
    return strcmp(sum->option, "capacity") == 0;
}

// Several rules may limit one sum.
static bool is_same_sum(const LimitedSum *a, const LimitedSum *b)
{
    return a->column == b->column && is_load(a) == is_load(b);
}

static bool is_first_of_its_sum(const RuleColumns *columns, size_t index)
{
    size_t first = 0;
    while (!is_same_sum(&columns->sums[first], &columns->sums[index]))
        first++;
    return first == index;
}

// The groups have their `count` anyway, and some tools' have their `load`.
static bool needs_column(const RuleColumns *columns, const LimitedSum *sum)
{
    return is_load(sum) ? !(columns->options->traits & OWN_CAPACITY) : sum->column != NULL;
}

void put_sum_names(Writer *writer, const RuleColumns *columns)
{
    static const char *const ENDINGS[] = {"", "_low", "_high"};
    for (size_t s = 0; s < columns->sum_count; s++) {
        const LimitedSum *sum = &columns->sums[s];
        if (!is_first_of_its_sum(columns, s))
            continue;
        for (size_t e = needs_column(columns, sum) ? 0 : 1; e < LENGTH(ENDINGS); e++) {
            Buffer name = {0};
            buffer_printf(&name, "%s%s",
                          is_load(sum)  ? "load"
                          : sum->column ? sum->column
                                        : "count",
                          ENDINGS[e]);
            put_unique_name(writer, buffer_string(&name));
            buffer_free(&name);
        }
    }
}

void put_sums(Writer *writer, const RuleColumns *columns, const GroupSum *sums)
{
    for (size_t s = 0; s < columns->sum_count; s++) {
        if (!is_first_of_its_sum(columns, s))
            continue;
        Span allowed = sums[s].allowed;
        for (size_t other = s + 1; other < columns->sum_count; other++)
            if (is_same_sum(&columns->sums[s], &columns->sums[other]))
                allowed = (Span){fmax(allowed.low, sums[other].allowed.low),
                                 fmin(allowed.high, sums[other].allowed.high)};
        if (needs_column(columns, &columns->sums[s]))
            put_number(writer, sums[s].value);
        put_number(writer, allowed.low > 0 ? allowed.low : NAN);
        put_number(writer, isfinite(allowed.high) ? allowed.high : NAN);
    }
}
