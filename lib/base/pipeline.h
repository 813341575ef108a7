// Runs jobs on many threads, with the same result as on one.
#pragma once

#include "base.h"

// Up to `window` jobs are under way, each in a slot of its own. `prepare` and `finish` run one at
// a time, in an order that depends on the window alone, so only they may touch what jobs share.
typedef struct {
    void *context;
    size_t window;
    // False if there is no job just now. The run ends when that is so and none is under way.
    bool (*prepare)(void *context, size_t slot);
    // Workers are numbered below both the threads and the window.
    void (*work)(void *context, size_t slot, size_t worker);
    void (*finish)(void *context, size_t slot);
} Pipeline;

void pipeline_run(const Pipeline *pipeline, size_t threads);

// Calls `work` on runs of at most `grain` items, which together cover 0 to `count`.
void parallel_for(size_t count, size_t grain, size_t threads,
                  void (*work)(void *context, size_t begin, size_t end), void *context);

// The cores that this process may use.
size_t core_count(void);
