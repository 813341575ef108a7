// Jobs that feed on earlier ones give the same result on any number of threads.
#include "base/pipeline.h"
#include "base/rng.h"
#include "expect.h"

enum { WINDOW = 5, JOBS = 3000 };

typedef struct {
    uint64_t shared, slots[WINDOW];
    size_t prepared, finished;
} Chain;

static bool prepare(void *context, size_t slot)
{
    Chain *chain = context;
    const bool waits = chain->shared % 3 == 0 && chain->finished < chain->prepared;
    if (waits || chain->prepared == JOBS)
        return false;
    chain->slots[slot] = chain->shared + chain->prepared++;
    return true;
}

static void work(void *context, size_t slot, size_t worker)
{
    Chain *chain = context;
    EXPECT(worker < WINDOW, "worker %zu", worker);
    for (uint64_t rounds = chain->slots[slot] % 2000; rounds > 0; rounds--)
        chain->slots[slot] = scramble(chain->slots[slot]);
}

static void finish(void *context, size_t slot)
{
    Chain *chain = context;
    chain->shared = scramble(chain->shared ^ chain->slots[slot]);
    chain->finished++;
}

static void count_visits(void *context, size_t begin, size_t end)
{
    for (size_t *visits = context; begin < end; begin++)
        visits[begin]++;
}

int main(void)
{
    uint64_t on_one_thread = 0;
    for (size_t threads = 1; threads <= 8; threads++) {
        Chain chain = {.shared = 1};
        pipeline_run(&(Pipeline){&chain, WINDOW, prepare, work, finish}, threads);
        on_one_thread = threads == 1 ? chain.shared : on_one_thread;
        EXPECT(chain.finished == JOBS && chain.shared == on_one_thread, "%zu threads", threads);

        size_t visits[JOBS] = {0};
        parallel_for(JOBS, 7, threads, count_visits, visits);
        for (size_t i = 0; i < JOBS; i++)
            EXPECT(visits[i] == 1, "%zu threads", threads);
    }
    return EXIT_SUCCESS;
}
