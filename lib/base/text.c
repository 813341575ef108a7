#include "text.h"

#include "memory.h"

#include <stdio.h>
#include <strings.h>

enum { EXCERPT_LENGTH = 60 };

// Space, tab, and the no-break, thin and narrow spaces that spreadsheets put into numbers.
static const char *const BLANKS[] = {" ", "\t", "\xc2\xa0", "\xe2\x80\x89", "\xe2\x80\xaf"};

Text text_excerpt(Text text)
{
    if (text.length <= EXCERPT_LENGTH)
        return text;
    text.length = EXCERPT_LENGTH;
    while (text.length > 0 && (text.bytes[text.length] & 0xc0) == 0x80)
        text.length--;
    return text;
}

size_t text_leading_blank(Text text)
{
    if (text.length == 0 || is_visible_ascii(text.bytes[0]))
        return 0;
    for (size_t b = 0; b < LENGTH(BLANKS); b++)
        if (text_take_prefix(&text, BLANKS[b]))
            return strlen(BLANKS[b]);
    return 0;
}

static bool take_trailing_blank(Text *text)
{
    if (text->length == 0 || is_visible_ascii(text->bytes[text->length - 1]))
        return false;
    for (size_t b = 0; b < LENGTH(BLANKS); b++)
        if (text_take_suffix(text, BLANKS[b]))
            return true;
    return false;
}

Text text_trim_blanks(Text text)
{
    for (size_t blank = text_leading_blank(text); blank; blank = text_leading_blank(text))
        text = text_after(text, blank);
    while (take_trailing_blank(&text))
        continue;
    return text;
}

bool text_same_name(Text a, Text b)
{
    a = text_trim(a);
    b = text_trim(b);
    return a.length == b.length && (a.length == 0 || strncasecmp(a.bytes, b.bytes, a.length) == 0);
}

bool text_next_item(Text *list, char separator, Text *item)
{
    if (!list->bytes)
        return false;
    const char *end = memchr(list->bytes, separator, list->length);
    *item = (Text){list->bytes, end ? (size_t)(end - list->bytes) : list->length};
    *list = end ? text_after(*list, item->length + 1) : (Text){0};
    return true;
}

bool text_is_among(Text name, const char *list)
{
    for (Text rest = text_of(list), item; text_next_item(&rest, ',', &item);)
        if (text_same_name(name, item))
            return true;
    return false;
}

const char *file_name_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *buffer_room(Buffer *buffer, size_t count)
{
    RESERVE(buffer->bytes, buffer->capacity, buffer->length + count);
    return buffer->bytes + buffer->length;
}

void buffer_add(Buffer *buffer, Text text)
{
    if (text.length > 0)
        memcpy(buffer_room(buffer, text.length), text.bytes, text.length);
    buffer->length += text.length;
}

void buffer_add_char(Buffer *buffer, char c)
{
    *buffer_room(buffer, 1) = c;
    buffer->length++;
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    const size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    vsnprintf(buffer_room(buffer, length + 1), length + 1, format, again);
    va_end(again);
    buffer->length += length;
}

void buffer_printf(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void buffer_drop_front(Buffer *buffer, size_t count)
{
    buffer->length -= count;
    if (count > 0)
        memmove(buffer->bytes, buffer->bytes + count, buffer->length);
}

Text buffer_text(const Buffer *buffer)
{
    return (Text){buffer->bytes ? buffer->bytes : "", buffer->length};
}

const char *buffer_string(Buffer *buffer)
{
    *buffer_room(buffer, 1) = '\0';
    return buffer->bytes;
}

void buffer_free(Buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (Buffer){0};
}

bool whole_number_parse(Text text, uint64_t *value)
{
    text = text_trim(text);
    *value = 0;
    for (size_t i = 0; i < text.length; i++)
        if (!is_digit(text.bytes[i]) || __builtin_mul_overflow(*value, 10, value) ||
            __builtin_add_overflow(*value, text.bytes[i] - '0', value))
            return false;
    return text.length > 0;
}
