#include "links.h"

#include "base/dictionary.h"
#include "base/memory.h"
#include "base/message.h"
#include "models/rules/neighbors.h"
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

LinkFile read_links(const char *path, Table *input, bool are_neighbors)
{
    Table file = table_read(path, input->header.options, are_neighbors ? "neighbors." : "links.");
    table_refuse_short_rows(&file);
    const size_t ends[] = {required_column(&file.header, "from"),
                           required_column(&file.header, "to")},
                 link = are_neighbors ? NONE : required_column(&file.header, "link");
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
        links.is_apart[row] = !are_neighbors && is_apart_link(&file, row, link);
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
        warn("%s:%zu: \"%.*s\" is no id in %s; %zu such %s%s passed over", file.header.file,
             file.lines[stray], SHOWN(row_id(&file, stray_end, stray, &scratch)),
             input->header.file, strays, are_neighbors ? "pair" : "link",
             strays == 1 ? " is" : "s are");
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

typedef struct {
    size_t *ends;  // two for each
    size_t *pairs; // of the file
    size_t count, end_capacity, pair_capacity;
} RowPairs;

// A pair holds for every row that has the id.
static RowPairs pairs_among(const LinkFile *links, const size_t *rows, size_t count)
{
    RowPairs found = {0};
    if (links->count == 0)
        return found;
    Dictionary ids = {0};
    size_t *numbers = NEW(size_t, count);
    for (size_t r = 0; r < count; r++)
        numbers[r] = dictionary_add(&ids, key_of(&links->id_of[rows[r]]));
    Buckets by_id = buckets_of(numbers, count, ids.count);
    for (size_t r = 0; r < count; r++) {
        const size_t first = links->id_of[rows[r]];
        for (const size_t *pair = bucket_members(&links->by_first, first);
             pair < bucket_members(&links->by_first, first + 1); pair++) {
            const size_t second = dictionary_find(&ids, key_of(&links->seconds[*pair]));
            for (size_t m = 0; second != NONE && m < bucket_size(&by_id, second); m++) {
                RESERVE(found.ends, found.end_capacity, 2 * found.count + 2);
                RESERVE(found.pairs, found.pair_capacity, found.count + 1);
                found.ends[2 * found.count] = r;
                found.ends[2 * found.count + 1] = bucket_members(&by_id, second)[m];
                found.pairs[found.count++] = *pair;
            }
        }
    }
    dictionary_free(&ids);
    buckets_free(&by_id);
    free(numbers);
    return found;
}

void add_linked_pairs(const LinkFile *links, const size_t *rows, Rules *rules)
{
    const RowPairs found = pairs_among(links, rows, rules->rows);
    rules->links = reallocate(rules->links, rules->link_count + found.count, sizeof *rules->links);
    for (size_t p = 0; p < found.count; p++)
        rules->links[rules->link_count++] =
            (LinkSet){"links", links->is_apart[found.pairs[p]], CLONE(found.ends + 2 * p, 2), 2};
    FREE_ALL(found.ends, found.pairs);
}

Buckets neighbors_of_rows(const LinkFile *links, const size_t *rows, size_t count)
{
    const RowPairs found = pairs_among(links, rows, count);
    const Buckets neighbors = neighbors_from_pairs(found.ends, found.count, count);
    FREE_ALL(found.ends, found.pairs);
    return neighbors;
}
