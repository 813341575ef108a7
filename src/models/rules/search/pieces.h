// Keeps the groups of a region connected. A move that would cut one is vetoed, and each piece that
// a group has beyond its first counts as a ban.
#pragma once

#include "workspace.h"

struct Pieces {
    Buckets neighbors; // of the region's rows
    uint32_t *labels;  // each row's group
    size_t strays;     // pieces beyond the first
    // Room for searches.
    size_t *seen_in, search, *finders, *queue, *leaders, *pending;
};

// NULL if groups need not be connected.
Pieces *new_pieces(const Workspace *workspace);
void pieces_free(Pieces *pieces);

void label_block(const Workspace *workspace, size_t block, size_t group);
// Labels the block too. Returns by how many pieces the groups grow, if the block's own keeps a row.
int relabel_block(Workspace *workspace, size_t block, size_t group);
// Returns the strays.
size_t count_strays(Workspace *workspace);
// Gives stray pieces to the groups around them, or bridges the way to those that are linked or
// pinned.
void mend_pieces(Workspace *workspace);

// That of a random neighbour of the block; its own if it has none.
static inline size_t draw_bordering_group(const Workspace *workspace, size_t block)
{
    const Buckets *neighbors = &workspace->pieces->neighbors;
    const size_t first = neighbors->starts[workspace->first_rows[block]],
                 count = neighbors->starts[workspace->first_rows[block + 1]] - first;
    return count ? workspace->pieces
                       ->labels[neighbors->members[first + rng_below(workspace->rng, count)]]
                 : workspace->group_of[block];
}

bool borders_group(const Workspace *workspace, size_t block, size_t group);
