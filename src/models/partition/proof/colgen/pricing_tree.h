// The state of the search for the best group of one size.
#pragma once

#include "pricing.h"

enum { LINE_UNIT = 16 };

// A team, and the rows that may still join it.
typedef struct {
    Team team;
    Ranked *applicants; // the key is minus the most that one can add
    size_t count;
    bool *is_applying;
} Level;

typedef struct {
    Market *market;
    size_t size;
    uint32_t *rejects; // teams that have one of these have been searched; no rule binds them
    size_t reject_count;
    Ranked *room;
    int32_t *lines; // room for each row's ticks to the applicants, and LINE_UNIT more
    double work;
} Hunt;

static inline size_t vacancies(const Hunt *hunt, const Level *level)
{
    return hunt->size - level->team.count;
}

// Lists those of the applicants who are still applying.
static inline void keep_applying(Level *level, const Ranked *applicants, size_t count)
{
    level->count = 0;
    for (size_t a = 0; a < count; a++)
        if (level->is_applying[applicants[a].index])
            level->applicants[level->count++] = applicants[a];
}
