#include "ryan_foster.h"

#include "base/memory.h"

Decisions no_decisions(size_t rows)
{
    const Decisions decisions = {NEW(uint32_t, rows), NEW(RowPair, 1), 0};
    for (uint32_t row = 0; row < rows; row++)
        decisions.leaders[row] = row;
    return decisions;
}

Decisions copy_decisions(const Decisions *decisions, size_t rows)
{
    return (Decisions){CLONE(decisions->leaders, rows),
                       CLONE(decisions->aparts, decisions->apart_count), decisions->apart_count};
}

void decisions_free(Decisions *decisions)
{
    free(decisions->leaders);
    free(decisions->aparts);
}

void join_leaders(Decisions *decisions, size_t rows, RowPair pair)
{
    ASSERT(decisions->leaders[pair.first] == pair.first &&
           decisions->leaders[pair.second] == pair.second);
    for (size_t row = 0; row < rows; row++)
        decisions->leaders[row] =
            decisions->leaders[row] == pair.first ? pair.second : decisions->leaders[row];
    for (RowPair *apart = decisions->aparts; apart < decisions->aparts + decisions->apart_count;
         apart++)
        *apart = (RowPair){decisions->leaders[apart->first], decisions->leaders[apart->second]};
}

void part_leaders(Decisions *decisions, RowPair pair)
{
    decisions->aparts = reallocate(decisions->aparts, decisions->apart_count + 1, sizeof pair);
    decisions->aparts[decisions->apart_count++] = pair;
}
