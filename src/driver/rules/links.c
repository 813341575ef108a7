#include "links.h"

#include "base/dictionary.h"
#include "base/memory.h"
#include "base/message.h"
#include "table/ids.h"
#include "table/stream.h"

static bool is_apart_link(const Table *file, size_t row, size_t column)
{
    Scratch scratch;
    const Text link = table_text(file, row, column, &scratch);
    if (!text_is_among(link, "together,apart"))
        refuse_cell(file, row, column, "is neither together nor apart");
    return text_is_among(link, "apart");
}

LinkFile read_links(const char *path, Table *input)
{
    Table file = table_read(path, input->header.options, "links.");
    table_refuse_short_rows(&file);
    const size_t ends[] = {required_column(&file.header, "from"),
                           required_column(&file.header, "to")},
                 link = required_column(&file.header, "link");
    LinkFile links = {
        NEW(size_t, input->rows), {0}, NEW(size_t, file.rows), NEW(bool, file.rows), file.rows};
    Dictionary ids = {0};
    Scratch scratch;
    for (size_t row = 0; row < input->rows; row++)
        links.id_of[row] = dictionary_add(&ids, row_key(input, id_column(input), row, &scratch));
    size_t *firsts = NEW(size_t, file.rows), strays = 0, stray = NONE, stray_end = 0;
    for (size_t row = file.rows; row-- > 0;) {
        firsts[row] = dictionary_find(&ids, row_key(&file, ends[0], row, &scratch));
        links.seconds[row] = dictionary_find(&ids, row_key(&file, ends[1], row, &scratch));
        links.is_apart[row] = is_apart_link(&file, row, link);
        if (links.is_apart[row] && firsts[row] != NONE && firsts[row] == links.seconds[row])
            refuse_cell(&file, row, ends[1], "cannot be apart from itself");
        if (firsts[row] != NONE && links.seconds[row] != NONE)
            continue;
        strays++;
        stray = row;
        stray_end = ends[firsts[row] != NONE];
        firsts[row] = NONE;
    }
    if (strays > 0)
        warn("%s:%zu: \"%.*s\" is no id in %s; %zu such link%s passed over", file.header.file,
             file.lines[stray], SHOWN(row_id(&file, stray_end, stray, &scratch)),
             input->header.file, strays, strays == 1 ? " is" : "s are");
    links.by_first = buckets_of(firsts, file.rows, ids.count);
    dictionary_free(&ids);
    table_free(&file);
    free(firsts);
    return links;
}

void link_file_free(LinkFile *links)
{
    buckets_free(&links->by_first);
    FREE_ALL(links->id_of, links->seconds, links->is_apart);
}

static Text key_of(const size_t *id)
{
    return (Text){(const char *)id, sizeof *id};
}

// A link holds for every row that has the id.
void add_linked_pairs(const LinkFile *links, const size_t *rows, Rules *rules)
{
    if (links->count == 0)
        return;
    Dictionary ids = {0};
    size_t *numbers = NEW(size_t, rules->rows), capacity = 0;
    for (size_t r = 0; r < rules->rows; r++)
        numbers[r] = dictionary_add(&ids, key_of(&links->id_of[rows[r]]));
    Buckets by_id = buckets_of(numbers, rules->rows, ids.count);
    for (size_t r = 0; r < rules->rows; r++) {
        const size_t first = links->id_of[rows[r]];
        for (const size_t *pair = bucket_members(&links->by_first, first);
             pair < bucket_members(&links->by_first, first + 1); pair++) {
            const size_t second = dictionary_find(&ids, key_of(&links->seconds[*pair]));
            for (size_t m = 0; second != NONE && m < bucket_size(&by_id, second); m++) {
                const size_t ends[] = {r, bucket_members(&by_id, second)[m]};
                RESERVE(rules->links, capacity, rules->link_count + 1);
                rules->links[rules->link_count++] =
                    (LinkSet){"links", links->is_apart[*pair], CLONE(ends, 2), 2};
            }
        }
    }
    dictionary_free(&ids);
    buckets_free(&by_id);
    free(numbers);
}
