#include "polygons.h"

#include "base/memory.h"
#include "base/message.h"
#include "driver/geometry/cell.h"
#include "geo/adjacency.h"
#include "table/missing.h"

static size_t polygon_column(const Table *table)
{
    const Header *header = &table->header;
    size_t chosen = NONE;
    for (size_t c = 0; c < header->width; c++) {
        if (!holds_polygons(table, c))
            continue;
        if (chosen != NONE)
            warn("%s: --connected goes by the polygons of \"%s\", and not \"%s\"; for others, give "
                 "--neighbors",
                 header->file, header->names[chosen], header->names[c]);
        chosen = MIN(chosen, c);
    }
    if (chosen == NONE)
        die("%s: --connected needs a column of polygons; for points, give --neighbors the pairs of "
            "distmat --nearest",
            header->file);
    return chosen;
}

LinkFile link_polygons(Table *table)
{
    const size_t column = polygon_column(table);
    Outlines outlines = {0};
    Geometry geometry = {0};
    Misses misses = {.table = table};
    for (size_t row = 0; row < table->rows; row++) {
        const char *fault = read_geometry(table_text(table, row, column, &(Scratch){0}), &geometry);
        if (fault || !add_outlines(&outlines, &geometry, row))
            miss_cell(&misses, row, column, fault ? fault : "is no polygon");
    }
    refuse_misses(&misses);
    geometry_free(&geometry);
    size_t count = 0, *pairs = find_adjacent(&outlines, &count), *firsts = NEW(size_t, count);
    LinkFile links = {new_sequence(table->rows), {0}, NEW(size_t, count), NEW(bool, count), count};
    for (size_t p = 0; p < count; p++) {
        firsts[p] = pairs[2 * p];
        links.seconds[p] = pairs[2 * p + 1];
    }
    links.by_first = buckets_of(firsts, count, table->rows);
    FREE_ALL(pairs, firsts);
    return links;
}
