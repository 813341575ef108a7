// A binary heap of ranked indices. It is inline because shortest paths live in it.
#pragma once

#include "base/memory.h"
#include "base/sort.h"

// All zeros is an empty heap.
typedef struct {
    Ranked *items; // from 1, so that the children of i are 2i and 2i + 1
    size_t count, capacity;
} Heap;

static inline void heap_push(Heap *heap, Ranked item)
{
    RESERVE(heap->items, heap->capacity, heap->count + 2);
    size_t hole = ++heap->count;
    for (; hole > 1 && item.key < heap->items[hole / 2].key; hole /= 2)
        heap->items[hole] = heap->items[hole / 2];
    heap->items[hole] = item;
}

// Removes an item with the least key.
static inline Ranked heap_pop(Heap *heap)
{
    ASSERT(heap->count > 0);
    Ranked *items = heap->items;
    const Ranked least = items[1], last = items[heap->count--];
    size_t hole = 1;
    for (size_t child = 2; child <= heap->count; hole = child, child *= 2) {
        child += items[child + 1].key < items[child].key;
        if (last.key <= items[child].key)
            break;
        items[hole] = items[child];
    }
    items[hole] = last;
    return least;
}
