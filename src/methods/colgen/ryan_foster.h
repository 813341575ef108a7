// What the branches above a node have decided about pairs of rows.
#pragma once

#include "base/base.h"

typedef struct {
    uint32_t first, second;
} RowPair;

// Rows with the same leader, who is one of them, share a group. Leaders that are apart do not.
typedef struct {
    uint32_t *leaders;
    RowPair *aparts;
    size_t apart_count;
} Decisions;

Decisions no_decisions(size_t rows);
Decisions copy_decisions(const Decisions *decisions, size_t rows);
void decisions_free(Decisions *decisions);

// Both take two leaders. Of those that are joined, the second goes on leading.
void join_leaders(Decisions *decisions, size_t rows, RowPair pair);
void part_leaders(Decisions *decisions, RowPair pair);
