// Memory that lasts until the report is written: it has too many small texts to free one by one.
#pragma once

#include "base/memory.h"
#include "base/text.h"

// Takes over a block from the heap.
void *keep(void *memory);
#define KEPT(type, count) ((type *)keep(NEW(type, count)))

const char *phrase(const char *format, ...) PRINTF_LIKE(1);
// Takes over the buffer's contents.
const char *kept_string(Buffer *buffer);

// Frees all that was kept since the mark was taken.
size_t arena_mark(void);
void arena_release(size_t mark);
