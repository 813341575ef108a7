#include "pipeline.h"

#include "cgroup.h"
#include "memory.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

enum { MOST_THREADS = 256 };

typedef struct {
    const Pipeline *pipeline;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    size_t prepared, started, finished; // counts of jobs
    bool *is_done;                      // for each slot
    bool is_served;                     // a thread is preparing or finishing
    size_t workers;
} Run;

// The calling thread is one of them. If the system grants fewer, the work only takes longer.
static void run_on_threads(size_t count, void *(*routine)(void *), void *argument)
{
    pthread_t threads[MOST_THREADS];
    size_t started = 0;
    while (started + 1 < MIN(count, MOST_THREADS) &&
           pthread_create(&threads[started], NULL, routine, argument) == 0)
        started++;
    routine(argument);
    while (started > 0)
        pthread_join(threads[--started], NULL);
}

static size_t fill_window(const Pipeline *pipeline, size_t prepared, size_t finished)
{
    while (prepared < finished + pipeline->window &&
           pipeline->prepare(pipeline->context, prepared % pipeline->window))
        prepared++;
    return prepared;
}

// This and the next are called with the lock held, and let go of it meanwhile.
static void finish_oldest(Run *run)
{
    const Pipeline *pipeline = run->pipeline;
    const size_t slot = run->finished % pipeline->window;
    run->is_served = true;
    pthread_mutex_unlock(&run->lock);
    pipeline->finish(pipeline->context, slot);
    const size_t prepared = fill_window(pipeline, run->prepared, run->finished + 1);
    pthread_mutex_lock(&run->lock);
    run->is_served = run->is_done[slot] = false;
    run->prepared = prepared;
    run->finished++;
    pthread_cond_broadcast(&run->changed);
}

static void work_on_next(Run *run, size_t worker)
{
    const size_t slot = run->started++ % run->pipeline->window;
    pthread_mutex_unlock(&run->lock);
    run->pipeline->work(run->pipeline->context, slot, worker);
    pthread_mutex_lock(&run->lock);
    run->is_done[slot] = true;
}

static void *take_part(void *argument)
{
    Run *run = argument;
    pthread_mutex_lock(&run->lock);
    const size_t worker = run->workers++;
    while (run->finished < run->prepared) {
        if (!run->is_served && run->is_done[run->finished % run->pipeline->window])
            finish_oldest(run);
        else if (run->started < run->prepared)
            work_on_next(run, worker);
        else
            pthread_cond_wait(&run->changed, &run->lock);
    }
    pthread_mutex_unlock(&run->lock);
    return NULL;
}

void pipeline_run(const Pipeline *pipeline, size_t threads)
{
    Run run = {.pipeline = pipeline,
               .lock = PTHREAD_MUTEX_INITIALIZER,
               .changed = PTHREAD_COND_INITIALIZER,
               .prepared = fill_window(pipeline, 0, 0),
               .is_done = NEW(bool, pipeline->window)};
    run_on_threads(MIN(threads, pipeline->window), take_part, &run);
    free(run.is_done);
}

typedef struct {
    size_t count, grain;
    void (*work)(void *context, size_t begin, size_t end);
    void *context;
    atomic_size_t next;
} Loop;

static void *take_runs(void *argument)
{
    Loop *loop = argument;
    for (size_t begin = atomic_fetch_add(&loop->next, loop->grain); begin < loop->count;
         begin = atomic_fetch_add(&loop->next, loop->grain))
        loop->work(loop->context, begin, MIN(begin + loop->grain, loop->count));
    return NULL;
}

void parallel_for(size_t count, size_t grain, size_t threads,
                  void (*work)(void *context, size_t begin, size_t end), void *context)
{
    Loop loop = {.count = count, .grain = grain, .work = work, .context = context};
    run_on_threads(MIN(threads, (count + grain - 1) / grain), take_runs, &loop);
}

static size_t allowed_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

size_t core_count(void)
{
    return (size_t)fmin((double)allowed_cores(), ceil(cgroup_core_limit("")));
}
