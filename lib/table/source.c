#include "source.h"

#include "base/memory.h"
#include "base/message.h"
#include "utf8.h"
#include "write/output.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <unistd.h>

enum { CHUNK = 1 << 17 };

struct Source {
    const char *name;
    int descriptor;
    bool exhausted;
    bool converts; // through `converter`; otherwise the file is UTF-8 or Windows-1252
    iconv_t converter;
    Buffer raw;      // bytes that await conversion
    Buffer text;     // consumed lines, whole lines, then the start of a line
    size_t consumed; // where the first part ends
    size_t whole;    // where the second part ends
    size_t line_number;
    bool after_cr;
    bool doubted_encoding;
    bool allows_json;
};

static void read_chunk(Source *source, Buffer *buffer)
{
    const size_t goal = buffer->length + CHUNK;
    buffer_room(buffer, CHUNK);
    while (buffer->length < goal && !source->exhausted) {
        const ssize_t count =
            read(source->descriptor, buffer->bytes + buffer->length, goal - buffer->length);
        if (count < 0 && errno != EINTR)
            die("%s: %s", source->name, strerror(errno));
        source->exhausted = count == 0;
        buffer->length += count > 0 ? (size_t)count : 0;
    }
}

static void refuse_known_binaries(const Source *source, Text start)
{
    static const char WORKBOOK[] = "a workbook or an archive; save the sheet as CSV, or convert it "
                                   "with soffice --convert-to csv";
    static const char OSM[] =
        "OpenStreetMap; give it to --net as a file whose name ends in .osm or .osm.pbf";
    static const struct {
        Text signature;
        const char *advice;
    } KINDS[] = {
        {{"\x1f\x8b", 2}, "a gzip file; pipe it through zcat"},
        {{"BZh91AY", 7}, "a bzip2 file; pipe it through bzcat"},
        {{"\3757zXZ", 5}, "an xz file; pipe it through xzcat"},
        {{"\x28\xb5\x2f\xfd", 4}, "a Zstandard file; pipe it through zstdcat"},
        {{"PK\x03\x04", 4}, WORKBOOK},
        {{"\xd0\xcf\x11\xe0", 4}, WORKBOOK},
        {{"PAR1\x15", 5}, "a Parquet file; save it as CSV"},
        {{"\0\0\x27\x0a", 4}, "a shapefile; convert it with ogr2ogr"},
        {{"SQLite format 3", 15},
         "a GeoPackage or another database; convert it with ogr2ogr or sqlite3"},
    };
    const Text head = {start.bytes, MIN(start.length, 200)};
    if ((head.length > 15 && memcmp(head.bytes + 4, "\n\tOSMHeader", 11) == 0) ||
        (head.length > 0 && *head.bytes == '<' && memmem(head.bytes, head.length, "<osm ", 5)))
        die("%s: this is %s", source->name, OSM);
    for (size_t k = 0; k < LENGTH(KINDS); k++)
        if (text_equal(KINDS[k].signature,
                       (Text){start.bytes, MIN(start.length, KINDS[k].signature.length)}))
            die("%s: this is %s", source->name, KINDS[k].advice);
}

// NULL stands for UTF-8 or Windows-1252.
static const char *guess_encoding(Text start)
{
    if (start.length < 2)
        return NULL;
    if (text_take_prefix(&start, "\xff\xfe") || (start.bytes[0] && !start.bytes[1]))
        return "UTF-16LE";
    if (text_take_prefix(&start, "\xfe\xff") || (!start.bytes[0] && start.bytes[1]))
        return "UTF-16BE";
    return NULL;
}

Source *source_open(const char *path, const char *encoding)
{
    const bool is_stdin = is_standard_stream(path);
    Source *source = NEW(Source, 1);
    source->name = is_stdin ? "stdin" : path;
    source->descriptor = is_stdin ? STDIN_FILENO : open(path, O_RDONLY);
    source->line_number = 1;
    if (source->descriptor < 0)
        die("%s: %s", path, strerror(errno));
    refuse_output_as_input(source->descriptor, source->name);
    if (isatty(source->descriptor))
        inform("reading from the terminal, until Ctrl-D; see %s --help", program_name);

    read_chunk(source, &source->raw);
    refuse_known_binaries(source, buffer_text(&source->raw));
    encoding = encoding ? encoding : guess_encoding(buffer_text(&source->raw));
    source->converts = encoding != NULL;
    if (encoding && !utf8_open_converter(encoding, &source->converter))
        die("--encoding: \"%s\" is unknown; iconv -l lists the encodings", encoding);
    return source;
}

void source_close(Source *source)
{
    if (source->converts)
        iconv_close(source->converter);
    if (source->descriptor != STDIN_FILENO)
        close(source->descriptor);
    buffer_free(&source->raw);
    buffer_free(&source->text);
    free(source);
}

static size_t line_at(const Source *source, size_t offset)
{
    size_t line = source->line_number;
    for (size_t i = source->consumed; i < offset; i++)
        line += source->text.bytes[i] == '\n';
    return line;
}

static void convert_raw(Source *source)
{
    char *in = source->raw.bytes;
    size_t in_left = source->raw.length, out_left = 4 * in_left + 16;
    char *out = buffer_room(&source->text, out_left);
    const bool failed = iconv(source->converter, &in, &in_left, &out, &out_left) == (size_t)-1;
    // Some encodings hold a letter back, in case an accent follows.
    if (!failed && source->exhausted)
        iconv(source->converter, NULL, NULL, &out, &out_left);
    source->text.length = (size_t)(out - source->text.bytes);
    // EINVAL is a character that the next chunk will complete.
    if (failed && (errno != EINVAL || source->exhausted))
        die("%s:%zu: these bytes do not fit the encoding; name the right one with --encoding",
            source->name, line_at(source, source->text.length));
    buffer_drop_front(&source->raw, source->raw.length - in_left);
}

static void add_chunk(Source *source)
{
    if (source->converts) {
        read_chunk(source, &source->raw);
        convert_raw(source);
    } else if (source->raw.length > 0) {
        buffer_add(&source->text, buffer_text(&source->raw));
        source->raw.length = 0;
    } else {
        read_chunk(source, &source->text);
    }
}

static void unify_line_ends(Source *source, size_t from)
{
    char *bytes = source->text.bytes;
    if (!source->after_cr && !memchr(bytes + from, '\r', source->text.length - from))
        return;
    size_t kept = from;
    for (size_t i = from; i < source->text.length; i++) {
        const bool ends_crlf = source->after_cr && bytes[i] == '\n';
        source->after_cr = bytes[i] == '\r';
        if (!ends_crlf)
            bytes[kept++] = source->after_cr ? '\n' : bytes[i];
    }
    source->text.length = kept;
}

static void refuse_nul(const Source *source, size_t from)
{
    const char *nul = memchr(source->text.bytes + from, '\0', source->text.length - from);
    if (nul)
        die("%s:%zu: there is a NUL byte; a table is text (tr -d '\\000' removes them)",
            source->name, line_at(source, (size_t)(nul - source->text.bytes)));
}

Text skip_json_spaces(Text text)
{
    while (text.length > 0 && strchr(" \t\n\x1e", *text.bytes))
        text = text_after(text, 1);
    return text;
}

// A heading may be in brackets too, as [id] is.
bool starts_like_json(Text text)
{
    text = skip_json_spaces(text);
    const bool is_object = text_take_prefix(&text, "{");
    if (!is_object && !text_take_prefix(&text, "["))
        return false;
    text = skip_json_spaces(text);
    return text.length == 0 || strchr(is_object ? "\"}" : "[{\"]", *text.bytes);
}

// Stops an endless line before it fills the memory. The reader applies the exact limits.
static void refuse_endless_line(const Source *source)
{
    const bool is_json = source->allows_json && starts_like_json(buffer_text(&source->text));
    const int limit = is_json ? WHOLE_TEXT_LIMIT : LINE_LIMIT;
    if (source->text.length - source->whole > (size_t)limit)
        die("%s:%zu: the line is over the limit of %d MiB", source->name,
            line_at(source, source->whole), limit >> 20);
}

// Takes the text up to `end` as whole lines.
static void accept_lines(Source *source, size_t end)
{
    const Text lines = {source->text.bytes + source->whole, end - source->whole};
    const size_t valid = utf8_valid_length(lines);
    if (valid < lines.length) {
        Buffer mended = {0};
        if (!utf8_mend(text_after(lines, valid), &mended) && !source->doubted_encoding) {
            warn("%s:%zu: this is not UTF-8, and looks odd as Windows-1252; try --encoding",
                 source->name, line_at(source, source->whole + valid));
            source->doubted_encoding = true;
        }
        const size_t mended_length = mended.length;
        buffer_add(&mended, text_after(buffer_text(&source->text), end));
        source->text.length = source->whole + valid;
        end = source->text.length + mended_length;
        buffer_add(&source->text, buffer_text(&mended));
        buffer_free(&mended);
    }
    Text first = buffer_text(&source->text);
    if (source->whole == 0 && source->line_number == 1 && text_take_prefix(&first, "\xef\xbb\xbf"))
        source->consumed = source->text.length - first.length;
    source->whole = end;
}

bool source_read_more(Source *source)
{
    buffer_drop_front(&source->text, source->consumed);
    source->whole -= source->consumed;
    source->consumed = 0;
    while (!source->exhausted || source->raw.length > 0) {
        const size_t from = source->text.length;
        add_chunk(source);
        unify_line_ends(source, from);
        refuse_nul(source, from);
        size_t end = source->text.length;
        while (end > from && source->text.bytes[end - 1] != '\n')
            end--;
        if (end > from) {
            accept_lines(source, end);
            return true;
        }
        refuse_endless_line(source);
    }
    if (source->text.length == source->whole)
        return false;
    buffer_add_char(&source->text, '\n');
    accept_lines(source, source->text.length);
    return true;
}

Text source_whole(Source *source)
{
    while (source_read_more(source))
        if (source_lines(source).length > WHOLE_TEXT_LIMIT)
            die("%s: the file is over the limit of 256 MiB; convert it to CSV", source->name);
    return source_lines(source);
}

void source_allow_json(Source *source)
{
    source->allows_json = true;
}

const char *source_name(const Source *source)
{
    return source->name;
}

Text source_lines(const Source *source)
{
    return (Text){buffer_text(&source->text).bytes + source->consumed,
                  source->whole - source->consumed};
}

size_t source_line_number(const Source *source)
{
    return source->line_number;
}

void source_consume(Source *source, size_t bytes, size_t lines)
{
    source->consumed += bytes;
    source->line_number += lines;
}
