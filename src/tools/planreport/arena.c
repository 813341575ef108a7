#include "arena.h"

static void **blocks;
static size_t block_count, block_capacity;

void *keep(void *memory)
{
    RESERVE(blocks, block_capacity, block_count + 1);
    blocks[block_count++] = memory;
    return memory;
}

const char *phrase(const char *format, ...)
{
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    return kept_string(&text);
}

const char *kept_string(Buffer *buffer)
{
    buffer_string(buffer);
    const char *string = keep(buffer->bytes);
    *buffer = (Buffer){0};
    return string;
}

size_t arena_mark(void)
{
    return block_count;
}

void arena_release(size_t mark)
{
    while (block_count > mark)
        free(blocks[--block_count]);
}
