// The lot types that may be ordered: a list, or all that keep to some rules.
#pragma once

#include "base/dictionary.h"

enum { MOST_SIZES = 200, MOST_PER_SIZE = UINT8_MAX };

// The pieces of each size.
typedef const uint8_t *Lot;
// A set of lots, each kept as the text of its bytes.
typedef Dictionary Lots;

// Both ends belong to it.
typedef struct {
    int64_t low, high;
} Range;

typedef struct {
    size_t sizes;
    Range per_size, pieces;
    const Lots *list; // NULL if the ranges decide
} Space;

static inline bool is_within(int64_t value, Range range)
{
    return value >= range.low && value <= range.high;
}

static inline Lot lot_at(const Lots *lots, size_t number)
{
    return (Lot)dictionary_text(lots, number).bytes;
}

static inline size_t add_lot(Lots *lots, Lot lot, size_t sizes)
{
    return dictionary_add(lots, (Text){(const char *)lot, sizes});
}

static inline size_t find_lot(const Lots *lots, Lot lot, size_t sizes)
{
    return dictionary_find(lots, (Text){(const char *)lot, sizes});
}

void add_lots(Lots *lots, const Lots *more);
// Those with these numbers, or with no numbers the first ones; valid until the set changes.
Lot *pick_lots(const Lots *lots, const size_t *numbers, size_t count);

int64_t pieces_in(Lot lot, size_t sizes);
// Writes and reads the form 1-2-2-1. A bare number is not read, for it may be anything.
void format_lot(Buffer *text, Lot lot, size_t sizes);
bool parse_lot(Text text, uint8_t *lot, size_t sizes);

// Both narrow the range of pieces to what occurs.
Space space_of_ranges(size_t sizes, Range per_size, Range pieces);
Space space_of_list(size_t sizes, const Lots *list);

// Stops at 1e14.
double count_lots(const Space *space);
Lots list_lots(const Space *space);
bool space_has(const Space *space, Lot lot);
// The numbers of pieces that its lots have, ascending.
int64_t *piece_counts(const Space *space, size_t *count);
// Makes a lot of so many pieces, which must occur, in about the proportions of the profile.
void shape_lot(const Space *space, const double *profile, int64_t pieces, uint8_t *lot);

// By the ranges: how many of this size a lot may have, if the sizes before it have so many pieces.
static inline Range counts_after(const Space *space, size_t size, int64_t pieces)
{
    const int64_t later = (int64_t)(space->sizes - size - 1);
    const Range each = space->per_size;
    return (Range){MAX(each.low, space->pieces.low - pieces - later * each.high),
                   MIN(each.high, space->pieces.high - pieces - later * each.low)};
}
