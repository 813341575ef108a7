#include "violations.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>

static Violation *append(Violations *violations, Violation violation)
{
    RESERVE(violations->items, violations->capacity, violations->count + 1);
    violations->items[violations->count] = violation;
    return &violations->items[violations->count++];
}

#define ADD(in_row, in_partner, in_group)                                                          \
    do {                                                                                           \
        Violation *added = append(violations, (Violation){.rule = rule,                            \
                                                          .row = (in_row),                         \
                                                          .group = (in_group),                     \
                                                          .partner = (in_partner)});               \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        vsnprintf(added->text, sizeof added->text, format, arguments);                             \
        va_end(arguments);                                                                         \
    } while (0)

void plan_breaks(Violations *violations, const char *rule, const char *format, ...)
{
    ADD(NONE, NONE, NONE);
}

void group_breaks(Violations *violations, size_t group, const char *rule, const char *format, ...)
{
    ADD(NONE, NONE, group);
}

void row_breaks(Violations *violations, size_t row, const char *rule, const char *format, ...)
{
    Violation *first = find_violation(violations, rule);
    if (first)
        first->other_rows++;
    else
        ADD(row, NONE, NONE);
}

void pair_breaks(Violations *violations, size_t row, size_t partner, const char *rule,
                 const char *format, ...)
{
    Violation *first = find_violation(violations, rule);
    if (first)
        first->other_rows++;
    else
        ADD(row, partner, NONE);
}

void join_violations(Violations *violations, Violations *more)
{
    for (size_t v = 0; v < more->count; v++)
        append(violations, more->items[v]);
    violations_free(more);
}

Violation *find_violation(const Violations *violations, const char *rule)
{
    for (size_t v = 0; v < violations->count; v++)
        if (strcmp(violations->items[v].rule, rule) == 0)
            return &violations->items[v];
    return NULL;
}

void violations_free(Violations *violations)
{
    free(violations->items);
    *violations = (Violations){0};
}
