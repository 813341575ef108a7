#include "memory.h"

#include "cgroup.h"
#include "message.h"

#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __linux__
#include <malloc.h>
#endif

enum { CACHE_LINE = 64, LARGE_BLOCK = 8 << 20 };
static const double MEGABYTE = 1e6;

static void *checked(void *memory, size_t count, size_t size)
{
    if (!memory)
        die("out of memory: cannot get %.0f MB more", 1 + (double)count * (double)size / MEGABYTE);
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return checked(calloc(MAX(count, 1), size), count, size);
}

void *allocate_aligned(size_t count, size_t size)
{
    const size_t bytes = (count * size / CACHE_LINE + 1) * CACHE_LINE;
    const bool overflows = count > PTRDIFF_MAX / size;
    return memset(checked(overflows ? NULL : aligned_alloc(CACHE_LINE, bytes), count, size), 0,
                  bytes);
}

void *reallocate(void *memory, size_t count, size_t size)
{
    const bool overflows = count > PTRDIFF_MAX / size;
    return checked(overflows ? NULL : realloc(memory, MAX(count * size, 1)), count, size);
}

void *duplicate(const void *memory, size_t count, size_t size)
{
    void *copy = reallocate(NULL, count, size);
    return count ? memcpy(copy, memory, count * size) : copy;
}

void free_each(void *const *blocks, size_t count)
{
    for (size_t b = 0; b < count; b++)
        free(blocks[b]);
}

// Taking a large table page by page costs more than parsing it. The advice covers the whole
// mapping, which stays in one piece and so can still grow in place.
static void prefer_huge_pages(char *memory, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const size_t offset = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
    if (bytes >= LARGE_BLOCK)
        madvise(memory - offset, offset + malloc_usable_size(memory), MADV_HUGEPAGE);
#endif
}

void *allocate_dense(size_t count, size_t size)
{
    void *memory = allocate(count, size);
    prefer_huge_pages(memory, count * size);
    return memory;
}

void *grow(void *memory, size_t *capacity, size_t needed, size_t size)
{
    *capacity = MAX(needed, *capacity + *capacity / 2 + 16);
    memory = reallocate(memory, *capacity, size);
    prefer_huge_pages(memory, *capacity * size);
    return memory;
}

void keep_heap_warm(void)
{
#ifdef M_MMAP_THRESHOLD
    enum { WARM_BYTES = 30 << 20 };
    mallopt(M_MMAP_THRESHOLD, WARM_BYTES + (1 << 20));
    mallopt(M_TRIM_THRESHOLD, 2 * WARM_BYTES);
    char *block = malloc(WARM_BYTES);
    if (block)
        prefer_huge_pages(block, WARM_BYTES);
    free(block);
#endif
}

static double memory_limit(void)
{
    double limit = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit address_space;
    if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY)
        limit = MIN(limit, (double)address_space.rlim_cur);
    return MIN(limit, cgroup_memory_limit(""));
}

bool fits_in_memory(double bytes)
{
    return bytes <= memory_limit();
}

void require_memory(double bytes, const char *job, const char *advice)
{
    const double limit = memory_limit();
    if (bytes > limit)
        die("%s needs %.0f MB of memory, and there are %.0f MB; %s", job, bytes / MEGABYTE,
            limit / MEGABYTE, advice);
}
