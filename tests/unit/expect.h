// A test stops at the first expectation that fails, and says which trial that was.
#pragma once

#include "base/base.h"
#include "models/violations.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The environment's ALLOT_TRIALS asks for a longer or a shorter run.
static inline size_t trial_count(size_t usual)
{
    const char *asked = getenv("ALLOT_TRIALS");
    return asked ? strtoul(asked, NULL, 10) : usual;
}

// Whether this rule is broken, and no other; or with NULL, none.
static inline bool breaks_only(const Violations *violations, const char *rule)
{
    for (size_t v = 0; v < violations->count; v++)
        if (!rule || strcmp(violations->items[v].rule, rule) != 0)
            return false;
    return !rule || violations->count > 0;
}

#define EXPECT(condition, ...)                                                                     \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: %s: ", __FILE__, __LINE__, #condition);                        \
            fprintf(stderr, __VA_ARGS__);                                                          \
            fputc('\n', stderr);                                                                   \
            abort();                                                                               \
        }                                                                                          \
    } while (0)
