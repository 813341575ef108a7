// A test stops at the first expectation that fails, and says which trial that was.
#pragma once

#include <stdio.h>
#include <stdlib.h>

// The environment's ALLOT_TRIALS asks for a longer run.
static inline size_t trial_count(size_t usual)
{
    const char *asked = getenv("ALLOT_TRIALS");
    return asked ? strtoul(asked, NULL, 10) : usual;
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
