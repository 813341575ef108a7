#include "vectors.h"

#include "base/memory.h"
#include "base/sort.h"

static void add_sorted(const Vectors *vectors, Ranked *items, size_t count, size_t dimension,
                       Vectors *distinct, size_t *places)
{
    for (; dimension < vectors->dimensions && count > 1; dimension++) {
        for (size_t i = 0; i < count; i++)
            items[i].key = vector_at(vectors, items[i].index)[dimension];
        sort_ranked(items, count);
        if (items[0].key == items[count - 1].key)
            continue;
        for (size_t begin = 0, end = 1; begin < count; begin = end++) {
            while (end < count && items[end].key == items[begin].key)
                end++;
            add_sorted(vectors, items + begin, end - begin, dimension + 1, distinct, places);
        }
        return;
    }
    for (size_t i = 0; i < count; i++)
        places[items[i].index] = distinct->count;
    COPY(vector_at(distinct, distinct->count), vector_at(vectors, items->index),
         vectors->dimensions);
    distinct->count++;
}

Vectors distinct_vectors(const Vectors *vectors, size_t *places)
{
    Vectors distinct = {NEW(double, vectors->count * vectors->dimensions), 0, vectors->dimensions};
    Ranked *items = NEW(Ranked, vectors->count);
    for (size_t i = 0; i < vectors->count; i++)
        items[i].index = i;
    if (vectors->count > 0)
        add_sorted(vectors, items, vectors->count, 0, &distinct, places);
    free(items);
    return distinct;
}
