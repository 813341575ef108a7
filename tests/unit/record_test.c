// Fields come out the same by the plain paths as through libcsv.
#include "base/rng.h"
#include "expect.h"
#include "table/record.h"

#include <string.h>

enum { TRIALS = 20000, MOST_FIELDS = 40, LONGEST_FIELD = 6 };

static void add_field(Buffer *line, const char *field, bool quoted)
{
    buffer_add(line, text_of(quoted ? "\"" : ""));
    for (const char *c = field; *c; c++) {
        if (*c == '"' && quoted)
            buffer_add_char(line, '"');
        buffer_add_char(line, *c);
    }
    buffer_add(line, text_of(quoted ? "\"" : ""));
}

static bool needs_quotes(const char *field, char delimiter)
{
    const size_t length = strlen(field);
    return *field == '"' || strchr(field, delimiter) || strchr(field, '\n') ||
           (delimiter != '\t' && length > 0 && (strchr(" \t", *field) || field[length - 1] == ' '));
}

int main(void)
{
    static const char LETTERS[] = "aaab1.# \t,;\"\n";
    Rng rng = rng_seeded(1);
    Record record = {0};
    Buffer line = {0};
    for (size_t trial = 0; trial < TRIALS; trial++) {
        char fields[MOST_FIELDS][LONGEST_FIELD + 1] = {{0}};
        const char delimiter = "\t,;"[trial % 3];
        const size_t count = 1 + rng_below(&rng, MOST_FIELDS);
        const double quoting = (double)rng_below(&rng, 3) / 2;
        line.length = 0;
        for (size_t f = 0; f < count; f++) {
            for (size_t length = rng_below(&rng, LONGEST_FIELD + 1); length-- > 0;)
                fields[f][length] = LETTERS[rng_below(&rng, sizeof LETTERS - 1)];
            add_field(&line, fields[f],
                      needs_quotes(fields[f], delimiter) || rng_chance(&rng, quoting));
            buffer_add_char(&line, f + 1 < count ? delimiter : '\n');
        }
        const size_t bytes = line.length;
        buffer_add(&line, text_of("the next line\n"));
        EXPECT(record_split(&record, buffer_text(&line), delimiter) == SPLIT_DONE, "%zu", trial);
        EXPECT(record.count == count && record.bytes == bytes, "%zu", trial);
        for (size_t f = 0; f < count; f++)
            EXPECT(text_equal(record.fields[f], text_of(fields[f])), "%zu, field %zu", trial, f);
    }
    record_free(&record);
    buffer_free(&line);
    return EXIT_SUCCESS;
}
