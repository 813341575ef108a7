#include "space.h"

#include "base/memory.h"

#include <math.h>

static const uint64_t COUNTLESS = 100000000000000;

void add_lots(Lots *lots, const Lots *more)
{
    for (size_t l = 0; l < more->count; l++)
        dictionary_add(lots, dictionary_text(more, l));
}

Lot *pick_lots(const Lots *lots, const size_t *numbers, size_t count)
{
    Lot *picked = NEW(Lot, count);
    for (size_t l = 0; l < count; l++)
        picked[l] = lot_at(lots, numbers ? numbers[l] : l);
    return picked;
}

int64_t pieces_in(Lot lot, size_t sizes)
{
    int64_t pieces = 0;
    for (size_t s = 0; s < sizes; s++)
        pieces += lot[s];
    return pieces;
}

void format_lot(Buffer *text, Lot lot, size_t sizes)
{
    for (size_t s = 0; s < sizes; s++)
        buffer_printf(text, "%s%d", s ? "-" : "", lot[s]);
}

bool parse_lot(Text text, uint8_t *lot, size_t sizes)
{
    size_t count = 0;
    for (Text item; text_next_item(&text, '-', &item);) {
        uint64_t pieces = 0;
        if (count == sizes || !whole_number_parse(item, &pieces) || pieces > MOST_PER_SIZE)
            return false;
        lot[count++] = (uint8_t)pieces;
    }
    return count == sizes && sizes > 1 && pieces_in(lot, sizes) > 0;
}

Space space_of_ranges(size_t sizes, Range per_size, Range pieces)
{
    pieces.low = MAX(MAX(pieces.low, 1), per_size.low * (int64_t)sizes);
    pieces.high = MIN(pieces.high, per_size.high * (int64_t)sizes);
    return (Space){sizes, per_size, pieces, NULL};
}

Space space_of_list(size_t sizes, const Lots *list)
{
    Space space = {sizes, {0, MOST_PER_SIZE}, {(int64_t)sizes * MOST_PER_SIZE, 0}, list};
    for (size_t l = 0; l < list->count; l++) {
        const int64_t pieces = pieces_in(lot_at(list, l), sizes);
        space.pieces = (Range){MIN(space.pieces.low, pieces), MAX(space.pieces.high, pieces)};
    }
    return space;
}

// Counts the ways to each number of pieces, one size at a time.
double count_lots(const Space *space)
{
    if (space->list)
        return (double)space->list->count;
    const int64_t most = space->pieces.high;
    uint64_t *ways = NEW(uint64_t, (size_t)most + 1), *below = NEW(uint64_t, (size_t)most + 2);
    ways[0] = 1;
    for (size_t s = 0; s < space->sizes; s++) {
        for (int64_t pieces = 0; pieces <= most; pieces++)
            below[pieces + 1] = below[pieces] + ways[pieces];
        for (int64_t pieces = 0; pieces <= most; pieces++)
            ways[pieces] = MIN(below[MAX(pieces - space->per_size.low + 1, 0)] -
                                   below[MAX(pieces - space->per_size.high, 0)],
                               COUNTLESS);
    }
    uint64_t count = 0;
    for (int64_t pieces = space->pieces.low; pieces <= most; pieces++)
        count += ways[pieces];
    free(ways);
    free(below);
    return (double)MIN(count, COUNTLESS);
}

static void list_endings(const Space *space, uint8_t *lot, size_t size, int64_t pieces, Lots *lots)
{
    if (size == space->sizes) {
        add_lot(lots, lot, size);
        return;
    }
    const Range counts = counts_after(space, size, pieces);
    for (int64_t count = counts.low; count <= counts.high; count++) {
        lot[size] = (uint8_t)count;
        list_endings(space, lot, size + 1, pieces + count, lots);
    }
}

Lots list_lots(const Space *space)
{
    Lots lots = {0};
    uint8_t lot[MOST_SIZES];
    if (space->list)
        add_lots(&lots, space->list);
    else
        list_endings(space, lot, 0, 0, &lots);
    return lots;
}

bool space_has(const Space *space, Lot lot)
{
    if (space->list)
        return find_lot(space->list, lot, space->sizes) != NONE;
    for (size_t s = 0; s < space->sizes; s++)
        if (!is_within(lot[s], space->per_size))
            return false;
    return is_within(pieces_in(lot, space->sizes), space->pieces);
}

int64_t *piece_counts(const Space *space, size_t *count)
{
    const size_t limit = (size_t)space->pieces.high + 1;
    bool *is_listed = NEW(bool, limit);
    int64_t *sizes = NEW(int64_t, limit);
    for (size_t l = 0; space->list && l < space->list->count; l++)
        is_listed[pieces_in(lot_at(space->list, l), space->sizes)] = true;
    *count = 0;
    for (int64_t pieces = space->pieces.low; pieces <= space->pieces.high; pieces++)
        if (!space->list || is_listed[pieces])
            sizes[(*count)++] = pieces;
    free(is_listed);
    return sizes;
}

static void choose_listed(const Space *space, const double *ideal, int64_t pieces, uint8_t *lot)
{
    double least = INFINITY;
    for (size_t l = 0; l < space->list->count; l++) {
        const Lot listed = lot_at(space->list, l);
        double miss = pieces_in(listed, space->sizes) == pieces ? 0 : INFINITY;
        for (size_t s = 0; s < space->sizes; s++)
            miss += fabs(ideal[s] - listed[s]);
        if (miss < least)
            COPY(lot, listed, space->sizes);
        least = MIN(least, miss);
    }
}

// Each piece in turn goes to the size that lacks most.
static void apportion(const Space *space, const double *ideal, int64_t pieces, uint8_t *lot)
{
    memset(lot, (int)space->per_size.low, space->sizes);
    for (pieces -= pieces_in(lot, space->sizes); pieces > 0; pieces--) {
        size_t neediest = 0;
        double most = -INFINITY;
        for (size_t s = 0; s < space->sizes; s++)
            if (lot[s] < space->per_size.high && ideal[s] - lot[s] > most) {
                most = ideal[s] - lot[s];
                neediest = s;
            }
        lot[neediest]++;
    }
}

void shape_lot(const Space *space, const double *profile, int64_t pieces, uint8_t *lot)
{
    double ideal[MOST_SIZES], volume = 0;
    for (size_t s = 0; s < space->sizes; s++)
        volume += profile[s];
    for (size_t s = 0; s < space->sizes; s++)
        ideal[s] = volume > 0 ? profile[s] / volume * (double)pieces : 0;
    (space->list ? choose_listed : apportion)(space, ideal, pieces, lot);
}
