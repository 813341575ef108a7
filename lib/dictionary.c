#include "dictionary.h"

#include "memory.h"
#include "rng.h"

static uint64_t hash(Text text)
{
    uint64_t state = 0;
    for (size_t i = 0; i < text.length; i++)
        state = (state ^ (unsigned char)text.bytes[i]) * 0x100000001b3U;
    return scramble(state);
}

Text dictionary_text(const Dictionary *dictionary, size_t number)
{
    const size_t start = number ? dictionary->ends[number - 1] : 0;
    return (Text){buffer_text(&dictionary->texts).bytes + start, dictionary->ends[number] - start};
}

// The slot that holds the text, or the empty one where it belongs.
static uint32_t *slot_for(const Dictionary *dictionary, Text text)
{
    for (size_t probe = hash(text);; probe++) {
        uint32_t *slot = &dictionary->slots[probe & (dictionary->slot_count - 1)];
        if (*slot == 0 || text_equal(dictionary_text(dictionary, *slot - 1), text))
            return slot;
    }
}

static void enlarge(Dictionary *dictionary)
{
    dictionary->slot_count = MAX(16, 2 * dictionary->slot_count);
    dictionary->ends = reallocate(dictionary->ends, dictionary->slot_count / 2, sizeof(size_t));
    free(dictionary->slots);
    dictionary->slots = NEW(uint32_t, dictionary->slot_count);
    for (size_t number = 0; number < dictionary->count; number++)
        *slot_for(dictionary, dictionary_text(dictionary, number)) = (uint32_t)number + 1;
}

size_t dictionary_add(Dictionary *dictionary, Text text)
{
    if (2 * dictionary->count >= dictionary->slot_count)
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
