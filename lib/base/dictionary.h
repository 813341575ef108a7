// Numbers distinct texts 0, 1, 2 and so on, in order of first appearance.
#pragma once

#include "text.h"

// All zeros is an empty dictionary.
typedef struct {
    size_t count;
    Buffer texts;    // back to back
    size_t *ends;    // where each one ends
    uint32_t *slots; // a hash table of numbers plus one
    size_t slot_count;
} Dictionary;

// The text's number, which is new if the text is.
size_t dictionary_add(Dictionary *dictionary, Text text);
// The text's number, or NONE.
size_t dictionary_find(const Dictionary *dictionary, Text text);
// Valid until the next addition.
Text dictionary_text(const Dictionary *dictionary, size_t number);
void dictionary_free(Dictionary *dictionary);
