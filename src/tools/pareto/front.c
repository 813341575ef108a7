#include "front.h"

#include "base/memory.h"
#include "models/front/dominance.h"

enum { LEAST_BATCH = 256 };

bool front_may_take(Front *front, const double *vector)
{
    front->offered++;
    if (front->champion && beats(front->champion, vector, front->vectors.dimensions))
        return false;
    const double *better = find_dominator(&front->dominators, vector);
    front->champion = better ? better : front->champion;
    return !better;
}

// Rows are sifted in batches that grow with the front, so the time for each stays logarithmic.
void front_add(Front *front, const FrontRules *rules, const double *vector, size_t number,
               Text text)
{
    Vectors *vectors = &front->vectors;
    RESERVE(vectors->values, front->value_capacity, (vectors->count + 1) * vectors->dimensions);
    RESERVE(front->rows, front->row_capacity, vectors->count + 1);
    COPY(vector_at(vectors, vectors->count), vector, vectors->dimensions);
    buffer_add(&front->texts, text);
    front->rows[vectors->count++] = (FrontRow){number, front->texts.length};
    if (rules->all_ranks || vectors->count < MAX(front->sift_at, LEAST_BATCH))
        return;
    free(front_sift(front, rules));
    const bool most_stay = 2 * vectors->count > front->offered;
    front->sift_at = vectors->count * (most_stay ? 10 : 2) + LEAST_BATCH;
    front->champion = NULL;
    dominance_tree_free(&front->dominators);
    if (!most_stay)
        front->dominators = dominance_tree_of(vectors);
}

Text front_text(const Front *front, size_t row)
{
    const size_t start = row ? front->rows[row - 1].text_end : 0;
    return (Text){buffer_text(&front->texts).bytes + start, front->rows[row].text_end - start};
}

void front_keep(Front *front, uint32_t *ranks)
{
    Vectors *vectors = &front->vectors;
    size_t kept = 0, start = 0, length = 0;
    for (size_t row = 0; row < vectors->count; row++) {
        const FrontRow old = front->rows[row];
        if (ranks[row] && kept < row) {
            memmove(front->texts.bytes + length, front->texts.bytes + start, old.text_end - start);
            COPY(vector_at(vectors, kept), vector_at(vectors, row), vectors->dimensions);
        }
        if (ranks[row]) {
            length += old.text_end - start;
            ranks[kept] = ranks[row];
            front->rows[kept++] = (FrontRow){old.number, length};
        }
        start = old.text_end;
    }
    vectors->count = kept;
    front->texts.length = length;
}

uint32_t *front_sift(Front *front, const FrontRules *rules)
{
    uint32_t *ranks =
        rank_vectors(&front->vectors, rules->all_ranks, rules->unique, rules->threads);
    front_keep(front, ranks);
    return ranks;
}

void front_free(Front *front)
{
    free(front->vectors.values);
    free(front->rows);
    buffer_free(&front->texts);
    dominance_tree_free(&front->dominators);
}
