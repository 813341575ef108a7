// Borrowed slices of UTF-8, and a buffer to build text in.
#pragma once

#include "base.h"

#include <stdarg.h>
#include <string.h>

typedef struct {
    const char *bytes;
    size_t length;
} Text;

// The arguments of "%.*s", cut to a length that suits a message.
#define SHOWN(text) (int)text_excerpt(text).length, (text).bytes

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline Text text_of(const char *string)
{
    return (Text){string, strlen(string)};
}

static inline Text text_after(Text text, size_t count)
{
    return count ? (Text){text.bytes + count, text.length - count} : text;
}

// Both remove it if it is there. They are inline so that a literal costs one comparison.
static inline bool text_take_prefix(Text *text, const char *prefix)
{
    const size_t length = strlen(prefix);
    if (text->length < length || memcmp(text->bytes, prefix, length) != 0)
        return false;
    *text = text_after(*text, length);
    return true;
}

static inline bool text_take_suffix(Text *text, const char *suffix)
{
    const size_t length = strlen(suffix);
    if (text->length < length || memcmp(text->bytes + text->length - length, suffix, length) != 0)
        return false;
    text->length -= length;
    return true;
}

Text text_excerpt(Text text);
// The length of the blank that starts the text, no-break spaces included; 0 if there is none.
size_t text_leading_blank(Text text);
Text text_trim_blanks(Text text);

static inline bool is_visible_ascii(char c)
{
    return (signed char)c > ' ';
}

// The same, and quick for the many texts that have none.
static inline Text text_trim(Text text)
{
    const bool is_bare = text.length > 0 && is_visible_ascii(*text.bytes) &&
                         is_visible_ascii(text.bytes[text.length - 1]);
    return is_bare ? text : text_trim_blanks(text);
}

static inline bool text_equal(Text a, Text b)
{
    return a.length == b.length && (a.length == 0 || memcmp(a.bytes, b.bytes, a.length) == 0);
}

// Compares as column names are compared: whatever the case and the surrounding blanks.
bool text_same_name(Text a, Text b);
// Takes the next item off a list; false after the last one.
bool text_next_item(Text *list, char separator, Text *item);
// Only digits, with any blanks around them.
bool whole_number_parse(Text text, uint64_t *value);
// Whether the name is one of those in a comma-separated list.
bool text_is_among(Text name, const char *list);

// What follows the path's last slash.
const char *file_name_of(const char *path);

typedef struct {
    char *bytes;
    size_t length, capacity;
} Buffer;

// Makes room for `count` more bytes, and returns where they go.
char *buffer_room(Buffer *buffer, size_t count);
void buffer_add(Buffer *buffer, Text text);
void buffer_add_char(Buffer *buffer, char c);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2);
void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
void buffer_drop_front(Buffer *buffer, size_t count);
Text buffer_text(const Buffer *buffer);
// The contents with a NUL after them, valid until the buffer changes.
const char *buffer_string(Buffer *buffer);
void buffer_free(Buffer *buffer);
