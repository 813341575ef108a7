// Seeded random numbers, the same on every machine: SplitMix64 (Steele, Lea and Flood, 2014).
#pragma once

#include "base.h"

typedef struct {
    uint64_t state;
} Rng;

static inline uint64_t scramble(uint64_t bits)
{
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

static inline Rng rng_seeded(uint64_t seed)
{
    return (Rng){scramble(seed)};
}

static inline uint64_t rng_next(Rng *rng)
{
    rng->state += 0x9e3779b97f4a7c15U;
    return scramble(rng->state);
}

// A stream of its own for a job, so that results do not depend on which thread runs it.
static inline Rng rng_fork(Rng *rng)
{
    return rng_seeded(rng_next(rng));
}

// Uniform in [0, limit), for a limit of at most 2^32.
static inline size_t rng_below(Rng *rng, size_t limit)
{
    return (size_t)((rng_next(rng) >> 32) * limit >> 32);
}

// Uniform in [0, 1).
static inline double rng_unit(Rng *rng)
{
    return (double)(rng_next(rng) >> 11) * 0x1p-53;
}

static inline bool rng_chance(Rng *rng, double probability)
{
    return rng_unit(rng) < probability;
}

static inline void rng_shuffle(Rng *rng, size_t *items, size_t count)
{
    for (; count > 1; count--) {
        const size_t other = rng_below(rng, count), last = items[count - 1];
        items[count - 1] = items[other];
        items[other] = last;
    }
}
