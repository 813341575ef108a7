// Allocation that succeeds or ends the program with a message.
#pragma once

#include "base.h"

#include <string.h>

// Zeroed memory, to be released with free().
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
// The same, starting at a cache line, for vector loops.
void *allocate_aligned(size_t count, size_t size) __attribute__((returns_nonnull));
// Zeroed too, for a large table that is used all over, and at random.
void *allocate_dense(size_t count, size_t size) __attribute__((returns_nonnull));
void *reallocate(void *memory, size_t count, size_t size) __attribute__((returns_nonnull));
void *duplicate(const void *memory, size_t count, size_t size) __attribute__((returns_nonnull));
void *grow(void *memory, size_t *capacity, size_t needed, size_t size)
    __attribute__((returns_nonnull));

#define NEW(type, count) ((type *)allocate(count, sizeof(type)))
#define NEW_ALIGNED(type, count) ((type *)allocate_aligned(count, sizeof(type)))
#define CLONE(array, count) duplicate(array, count, sizeof *(array))
#define COPY(to, from, count) memcpy(to, from, (count) * sizeof *(to))
#define CLEAR(array, count) memset(array, 0, (count) * sizeof *(array))

void free_each(void *const *blocks, size_t count);
#define FREE_ALL(...)                                                                              \
    free_each((void *const[]){__VA_ARGS__}, LENGTH(((void *const[]){__VA_ARGS__})))

// Makes room for `needed` elements in a growing array.
#define RESERVE(array, capacity, needed)                                                           \
    do {                                                                                           \
        if (!(array) || (needed) > (capacity))                                                     \
            (array) = grow(array, &(capacity), needed, sizeof *(array));                           \
    } while (0)

// For a tool whose runs are so short that page faults would take half of them: the first blocks
// then come from huge pages, and freed ones are used again.
void keep_heap_warm(void);

bool fits_in_memory(double bytes);
// Refuses a job that cannot fit, before any time is spent on it.
void require_memory(double bytes, const char *job, const char *advice);
