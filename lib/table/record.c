#include "record.h"

#include "base/memory.h"
#include "base/message.h"
#include "source.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { BLOCK = 64 };

typedef struct {
    const char *at, *line_end, *end;
    char delimiter;
} Cursor;

static const char *find_or(const char *at, const char *end, char wanted)
{
    const char *found = memchr(at, wanted, (size_t)(end - at));
    return found ? found : end;
}

static const char *next_delimiter(const Cursor *cursor, const char *at)
{
    if (cursor->delimiter != BLANKS_DELIMITER)
        return find_or(at, cursor->line_end, cursor->delimiter);
    while (at < cursor->line_end && *at != ' ' && *at != '\t')
        at++;
    return at;
}

static void skip_blanks(Cursor *cursor)
{
    while (cursor->delimiter != '\t' && (*cursor->at == ' ' || *cursor->at == '\t'))
        cursor->at++;
}

static void keep_field(void *bytes, size_t length, void *context)
{
    Record *record = context;
    buffer_add(&record->unquoted, (Text){bytes, length});
    record->field_ended = true;
}

static int is_space(unsigned char c)
{
    return c == ' ';
}

static int is_blank(unsigned char c)
{
    return c == ' ' || c == '\t';
}

static int is_never_padding(unsigned char c)
{
    (void)c;
    return 0;
}

static void stop_parser(Record *record)
{
    if (record->has_parser)
        csv_free(&record->parser);
    record->has_parser = false;
}

// libcsv knows one delimiter, so it is told of each as it comes.
static void ready_parser(Record *record, char delimiter, char next)
{
    if (!record->has_parser) {
        csv_init(&record->parser, CSV_STRICT);
        csv_set_blk_size(&record->parser, 1 << 12);
    }
    record->has_parser = true;
    csv_set_delim(&record->parser, next == '\n' ? delimiter : next);
    csv_set_space_func(&record->parser, delimiter == BLANKS_DELIMITER ? is_never_padding
                                        : delimiter == '\t'           ? is_space
                                                                      : is_blank);
}

// Feeds libcsv up to one delimiter at a time, so that it never reads past the field. On success
// the cursor stands on the delimiter or line end after the field.
static Split take_quoted(Record *record, Cursor *cursor)
{
    const char *start = cursor->at, *quote = start;
    record->field_ended = false;
    for (;;) {
        const char *stop = next_delimiter(cursor, cursor->at);
        const size_t length = (size_t)(stop - cursor->at) + 1;
        ready_parser(record, cursor->delimiter, *stop);
        if (csv_parse(&record->parser, cursor->at, length, keep_field, NULL, record) != length) {
            if (csv_error(&record->parser) != CSV_EPARSE)
                die("out of memory");
            return SPLIT_STRAY_QUOTE;
        }
        cursor->at = stop;
        if (record->field_ended)
            return SPLIT_DONE;
        if (++cursor->at == cursor->end)
            return SPLIT_OPEN_QUOTE;
        if (stop == cursor->line_end) {
            cursor->line_end = find_or(cursor->at, cursor->end, '\n');
            record->lines++;
            // A quote that is never closed is found out at memchr's speed.
            quote = quote > stop ? quote : find_or(stop, cursor->end, '"');
            if (quote - start > FIELD_LIMIT)
                return SPLIT_STRAY_QUOTE;
            if (quote == cursor->end)
                return SPLIT_OPEN_QUOTE;
        }
    }
}

static Text take_plain(Cursor *cursor)
{
    const char *start = cursor->at, *stop = next_delimiter(cursor, start);
    cursor->at = stop;
    while (cursor->delimiter != '\t' && stop > start && stop[-1] == ' ')
        stop--;
    return (Text){start, (size_t)(stop - start)};
}

// Quoted fields have no address until the last is decoded, because their buffer may move.
static void locate_quoted_fields(Record *record)
{
    const char *next = buffer_text(&record->unquoted).bytes;
    for (size_t f = 0; f < record->count; f++)
        if (!record->fields[f].bytes) {
            record->fields[f].bytes = next;
            next += record->fields[f].length;
        }
}

static Split take_field(Record *record, Cursor *cursor, Text *field)
{
    if (*cursor->at == '"') {
        const Cursor start = *cursor;
        const size_t known = record->unquoted.length;
        const Split split = take_quoted(record, cursor);
        *field = (Text){NULL, record->unquoted.length - known};
        if (split != SPLIT_DONE)
            stop_parser(record);
        // What goes on after its closing quote, like "Big" Apple, is plain text.
        if (split != SPLIT_STRAY_QUOTE || cursor->line_end != start.line_end)
            return split;
        *cursor = start;
    }
    *field = take_plain(cursor);
    return SPLIT_DONE;
}

// A bit for each tab among 64 bytes.
static uint64_t find_tabs(const char *block)
{
    uint64_t tabs = 0;
#if defined(__SSE2__) && !defined(PORTABLE)
    for (size_t at = 0; at < BLOCK; at += sizeof(__m128i)) {
        const __m128i bytes = _mm_loadu_si128((const void *)(block + at));
        tabs |= (uint64_t)_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('\t'))) << at;
    }
#else
    for (size_t at = 0; at < BLOCK; at++)
        tabs |= (uint64_t)(block[at] == '\t') << at;
#endif
    return tabs;
}

// The fast path for tabs: fields between them need no trimming. It stops at a quote.
static void take_plain_tsv(Record *record, Cursor *cursor)
{
    const char *at = cursor->at, *const line_end = cursor->line_end;
    Text *field = record->fields + record->count, *const full = record->fields + record->capacity;
    for (const char *block = at;
         block < line_end && cursor->end - block >= BLOCK && full - field > BLOCK && *at != '"';
         block += BLOCK)
        for (uint64_t tabs = find_tabs(block); tabs && *at != '"'; tabs &= tabs - 1) {
            const char *tab = block + __builtin_ctzll(tabs);
            if (tab > line_end)
                break;
            *field++ = (Text){at, (size_t)(tab - at)};
            at = tab + 1;
        }
    record->count = (size_t)(field - record->fields);
    cursor->at = at;
}

Split record_split(Record *record, Text lines, char delimiter)
{
    const char *end = lines.bytes + lines.length;
    Cursor cursor = {lines.bytes, find_or(lines.bytes, end, '\n'), end, delimiter};
    bool has_quoted = false;
    record->count = record->unquoted.length = 0;
    record->lines = 1;
    record->starts_quoted = *lines.bytes == '"';
    for (; record->count <= COLUMN_LIMIT; cursor.at++) {
        RESERVE(record->fields, record->capacity, record->count + BLOCK + 1);
        if (delimiter == '\t')
            take_plain_tsv(record, &cursor);
        skip_blanks(&cursor);
        if (delimiter == BLANKS_DELIMITER && cursor.at == cursor.line_end && record->count > 0)
            break;
        Text *field = &record->fields[record->count++];
        const Split split = take_field(record, &cursor, field);
        if (split != SPLIT_DONE)
            return split;
        has_quoted |= !field->bytes;
        if (cursor.at == cursor.line_end)
            break;
    }
    if (has_quoted)
        locate_quoted_fields(record);
    record->bytes = (size_t)(cursor.line_end - lines.bytes) + 1;
    return SPLIT_DONE;
}

size_t record_width(const Record *record)
{
    size_t width = record->count;
    while (width > 0 && text_trim(record->fields[width - 1]).length == 0)
        width--;
    return width;
}

void record_free(Record *record)
{
    free(record->fields);
    buffer_free(&record->unquoted);
    stop_parser(record);
    *record = (Record){0};
}
