#include "dictionary.h"

#include "memory.h"
#include "rng.h"

enum { SMALL_TABLE = 1 << 16 };

// Up to eight bytes as one word, in a way that needs no loop.
static uint64_t word_of(const char *bytes, size_t length)
{
    uint32_t halves[2] = {0};
    if (length >= sizeof *halves) {
        memcpy(halves, bytes, sizeof *halves);
        memcpy(halves + 1, bytes + length - sizeof *halves, sizeof *halves);
    } else if (length > 0) {
        *halves = (uint32_t)(bytes[0] | bytes[length / 2] << 8 | bytes[length - 1] << 16);
    }
    return (uint64_t)halves[1] << 32 | halves[0];
}

static uint64_t hash(Text text)
{
    uint64_t state = text.length;
    for (; text.length > sizeof state; text = text_after(text, sizeof state))
        state = scramble(state ^ word_of(text.bytes, sizeof state));
    return scramble(state ^ word_of(text.bytes, text.length));
}

Text dictionary_text(const Dictionary *dictionary, size_t number)
{
    const size_t start = number ? dictionary->ends[number - 1] : 0;
    return (Text){dictionary->texts.bytes ? dictionary->texts.bytes + start : "",
                  dictionary->ends[number] - start};
}

// The slot that holds the text, or the empty one where it belongs.
INLINE uint32_t *slot_for(const Dictionary *dictionary, Text text)
{
    for (size_t probe = hash(text);; probe++) {
        uint32_t *slot = &dictionary->slots[probe & (dictionary->slot_count - 1)];
        if (*slot == 0 || text_equal(dictionary_text(dictionary, *slot - 1), text))
            return slot;
    }
}

// A small table stays nearly empty, for there a second probe costs more than the room.
static size_t room_of(const Dictionary *dictionary)
{
    return dictionary->slot_count / (dictionary->slot_count < SMALL_TABLE ? 8 : 2);
}

static void enlarge(Dictionary *dictionary)
{
    dictionary->slot_count = MAX(16, 2 * dictionary->slot_count);
    dictionary->ends = reallocate(dictionary->ends, room_of(dictionary), sizeof(size_t));
    free(dictionary->slots);
    dictionary->slots = NEW(uint32_t, dictionary->slot_count);
    for (size_t number = 0; number < dictionary->count; number++)
        *slot_for(dictionary, dictionary_text(dictionary, number)) = (uint32_t)number + 1;
}

size_t dictionary_add(Dictionary *dictionary, Text text)
{
    if (dictionary->count >= room_of(dictionary))
        enlarge(dictionary);
    uint32_t *slot = slot_for(dictionary, text);
    if (*slot == 0) {
        buffer_add(&dictionary->texts, text);
        dictionary->ends[dictionary->count++] = dictionary->texts.length;
        *slot = (uint32_t)dictionary->count;
    }
    return *slot - 1;
}

size_t dictionary_find(const Dictionary *dictionary, Text text)
{
    const uint32_t entry = dictionary->count ? *slot_for(dictionary, text) : 0;
    return entry ? entry - 1 : NONE;
}

void dictionary_free(Dictionary *dictionary)
{
    buffer_free(&dictionary->texts);
    free(dictionary->ends);
    free(dictionary->slots);
    *dictionary = (Dictionary){0};
}
