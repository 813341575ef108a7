#include "tally.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/rng.h"

enum { FIRST_BITS = 4, SMALL_BITS = 16, MOST_BITS = 32, LOOKAHEAD = 16 };

static uint64_t tag_of(size_t first, size_t second)
{
    return scramble((uint64_t)first << 32 | second) & ~(uint64_t)UINT32_MAX;
}

// The upper bits choose the place, so that slots keep their order when the table grows.
static size_t home_of(const Tally *tally, uint64_t tag)
{
    return (size_t)(tag >> (64 - tally->slot_bits));
}

static size_t after(const Tally *tally, size_t place)
{
    return (place + 1) & (((size_t)1 << tally->slot_bits) - 1);
}

// The slot that holds the pair, or the empty one where it belongs.
INLINE uint64_t *slot_for(const Tally *tally, size_t first, size_t second)
{
    const uint64_t tag = tag_of(first, second);
    for (size_t place = home_of(tally, tag);; place = after(tally, place)) {
        uint64_t *slot = &tally->slots[place];
        if (*slot == 0)
            return slot;
        const Entry *entry = &tally->entries[(uint32_t)*slot - 1];
        if ((*slot ^ tag) <= UINT32_MAX && entry->first == first && entry->second == second)
            return slot;
    }
}

// A small table stays nearly empty, for there a second probe costs more than the room.
static size_t room_of(const Tally *tally)
{
    return ((size_t)(tally->slot_bits < SMALL_BITS ? 1 : 5) << tally->slot_bits) / 8;
}

static void enlarge(Tally *tally)
{
    uint64_t *old = tally->slots;
    const size_t old_count = old ? (size_t)1 << tally->slot_bits : 0;
    if (tally->slot_bits == MOST_BITS)
        die("%zu different keys are the limit; split the input", tally->count);
    tally->slot_bits = old ? tally->slot_bits + 1 : FIRST_BITS;
    RESERVE(tally->entries, tally->capacity, room_of(tally));
    tally->slots = allocate_dense((size_t)1 << tally->slot_bits, sizeof *old);
    for (size_t s = 0; s < old_count; s++) {
        size_t place = home_of(tally, old[s]);
        while (old[s] && tally->slots[place])
            place = after(tally, place);
        tally->slots[place] |= old[s];
    }
    free(old);
}

uint32_t tally_add(Tally *tally, size_t first, size_t second, double amount)
{
    if (tally->count == room_of(tally))
        enlarge(tally);
    uint64_t *slot = slot_for(tally, first, second);
    if (*slot == 0) {
        tally->entries[tally->count++] = (Entry){(uint32_t)first, (uint32_t)second, 0};
        *slot = tag_of(first, second) | tally->count;
    }
    const uint32_t number = (uint32_t)*slot - 1;
    tally->entries[number].sum += amount;
    return number;
}

static const uint64_t *home_slot(const Tally *tally, Entry entry)
{
    return &tally->slots[home_of(tally, tag_of(entry.first, entry.second))];
}

// A slot is fetched long before its turn, and the entry that it may be for a little later.
INLINE void look_ahead(const Tally *tally, const Entry *entries, size_t left)
{
    const Entry soon = entries[MIN(LOOKAHEAD, left - 1)];
    const uint64_t slot = *home_slot(tally, soon);
    const bool is_likely = (slot ^ tag_of(soon.first, soon.second)) <= UINT32_MAX;
    __builtin_prefetch(home_slot(tally, entries[MIN(2 * (size_t)LOOKAHEAD, left - 1)]));
    __builtin_prefetch(tally->entries + (is_likely ? (uint32_t)slot : 1) - 1);
}

void tally_add_all(Tally *tally, Entry *entries, size_t count)
{
    for (size_t e = 0; e < count; e++) {
        entries[e].first = tally_add(tally, entries[e].first, entries[e].second, entries[e].sum);
        look_ahead(tally, entries + e, count - e);
    }
}

size_t tally_find(const Tally *tally, size_t first, size_t second)
{
    const uint64_t slot = tally->count ? *slot_for(tally, first, second) : 0;
    return slot ? (uint32_t)slot - 1 : NONE;
}

void tally_close(Tally *tally)
{
    free(tally->slots);
    tally->slots = NULL;
}

void tally_free(Tally *tally)
{
    free(tally->entries);
    free(tally->slots);
    *tally = (Tally){0};
}
