// The few definitions that every file needs.
#pragma once

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define ALLOT_VERSION "0.2.0"

// The index of something that is not there.
#define NONE SIZE_MAX

// Squares and sums of numbers up to this size stay finite.
#define LARGEST_INPUT 1e100

// Some invariants take long to check, so only a build with -DASSERTIONS does. All builds compile
// them.
#ifndef ASSERTIONS
#define ASSERTIONS 0
#endif
#define ASSERT(condition) assert(!ASSERTIONS || (condition))

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CLAMP(value, low, high) MIN(MAX(value, low), high)

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

// Compiles a function for AVX-512, AVX2 and the baseline; the loader picks the widest that the
// machine has. All copies give the same bits, because the build neither fuses nor reorders
// arithmetic. Use it only where a profile shows a gain.
#if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12 && !defined(PORTABLE)
#define VECTORIZED __attribute__((target_clones("arch=x86-64-v4", "avx2", "default")))
#else
#define VECTORIZED
#endif

// For a helper of a VECTORIZED function, which must become part of each copy.
#define INLINE static inline __attribute__((always_inline))

// Before a loop whose arrays do not overlap, which spares it a test at run time.
#if defined(__GNUC__) && !defined(__clang__)
#define INDEPENDENT_ITERATIONS _Pragma("GCC ivdep")
#else
#define INDEPENDENT_ITERATIONS
#endif

// Before a short loop, which the compiler would otherwise unroll and then fail to vectorise.
#define AS_VECTORS _Pragma("GCC unroll 1")
