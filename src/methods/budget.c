#include "budget.h"

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>

// timeout(1) signals both its child and the whole group: that is one request, not two.
static const double ECHO_SECONDS = 0.25;

static atomic_int caught_signal;
static _Atomic double caught_at;

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool budget_is_timed(const Budget *budget)
{
    return isfinite(budget->deadline);
}

bool budget_is_open_ended(const Budget *budget)
{
    return budget->is_exact || budget_is_timed(budget);
}

bool budget_is_spent(const Budget *budget)
{
    return caught_signal || (budget_is_timed(budget) && clock_seconds() >= budget->deadline);
}

Budget budget_share(const Budget *budget, double share)
{
    Budget part = *budget;
    const double now = clock_seconds();
    part.deadline = now + share * (budget->deadline - now);
    part.effort *= share;
    return part;
}

void show_progress_of(const Budget *budget, double best, double bound)
{
    if (budget->progress)
        budget->progress(best, bound);
}

static atomic_bool has_search_ended;

static void note_signal(int number)
{
    if (caught_at == 0 && !has_search_ended) {
        caught_at = clock_seconds();
        caught_signal = number;
    } else if (caught_at == 0 || clock_seconds() > caught_at + ECHO_SECONDS) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

void catch_interrupts(void)
{
    const int signals[] = {SIGINT, SIGTERM};
    const struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    for (size_t s = 0; s < LENGTH(signals); s++) {
        // A shell starts background jobs deaf to SIGINT, and means them to stay so.
        struct sigaction old;
        if (sigaction(signals[s], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            sigaction(signals[s], &action, NULL);
    }
}

void release_interrupts(void)
{
    has_search_ended = true;
}

int interruption(void)
{
    return caught_signal;
}

const char *more_search(const Budget *budget)
{
    if (!budget->is_exact)
        return ", or try --exact";
    return budget_is_spent(budget) ? ", or allow more time" : "";
}
