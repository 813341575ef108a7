// CBC and CLP give the right answers, and keep to our deadlines and signals. Bats sees that they
// print nothing.
#include "base/rng.h"
#include "expect.h"
#include "methods/linear/mip.h"

#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

static const Budget ENDLESS = {.deadline = INFINITY};

// Each two of three items must have one chosen: 2 + 3 in whole numbers, and half of each if
// relaxed.
static Model triangle(void)
{
    Model model = {0};
    for (size_t v = 0; v < 3; v++)
        add_variable(&model, BINARY, (double)v + 2, "x%zu", v);
    for (size_t c = 0; c < 3; c++) {
        add_constraint(&model, AT_LEAST, 1, "c%zu", c);
        add_term(&model, c, 1);
        add_term(&model, (c + 1) % 3, 1);
    }
    return model;
}

// A market split problem (Cornuejols and Dawande), which branching does not solve in days.
static Model market_split(void)
{
    Model model = {0};
    Rng rng = rng_seeded(1);
    for (size_t v = 0; v < 90; v++)
        add_variable(&model, BINARY, 0, "x%zu", v);
    for (size_t c = 0; c < 10; c++) {
        add_constraint(&model, EXACTLY, 2227, "c%zu", c);
        for (size_t v = 0; v < 90; v++)
            add_term(&model, v, (double)rng_below(&rng, 100));
    }
    return model;
}

static void test_answers(void)
{
    Model model = triangle();
    MipResult result = solve_mip(&model, INFINITY, INFINITY, &ENDLESS);
    EXPECT(result.values && result.values[0] + result.values[1] > 1.9 && result.values[2] < 0.1 &&
               fabs(result.bound - 5) < 1e-6,
           "optimum");
    free(result.values);
    result = solve_mip(&model, 4.9, INFINITY, &ENDLESS);
    EXPECT(!result.values && result.bound == 4.9, "cutoff");
    double *duals = solve_for_duals(&model, &ENDLESS);
    EXPECT(duals && fabs(duals[0] + duals[1] + duals[2] - 4.5) < 1e-6, "duals");
    free(duals);
    add_constraint(&model, AT_MOST, 1.6, "few");
    for (size_t v = 0; v < 3; v++)
        add_term(&model, v, 1);
    result = solve_mip(&model, INFINITY, INFINITY, &ENDLESS);
    EXPECT(!result.values && result.bound == INFINITY, "infeasible");
    model_free(&model);
}

static void *interrupt_soon(void *unused)
{
    usleep(100000);
    kill(getpid(), SIGTERM);
    return unused;
}

// That these calls return at all is the test.
static void test_stops(void)
{
    Model model = market_split();
    MipResult result = solve_mip(&model, INFINITY, 50, &ENDLESS);
    EXPECT(!result.values && result.bound <= 0, "nodes");
    result = solve_mip(&model, INFINITY, INFINITY, &(Budget){.deadline = clock_seconds() + 0.1});
    EXPECT(!result.values && result.bound <= 0, "deadline");
    pthread_t thread;
    EXPECT(pthread_create(&thread, NULL, interrupt_soon, NULL) == 0, "thread");
    result = solve_mip(&model, INFINITY, INFINITY, &ENDLESS);
    pthread_join(thread, NULL);
    EXPECT(!result.values && result.bound <= 0 && interruption() == SIGTERM, "signal");
    model_free(&model);
}

int main(void)
{
    struct sigaction before, after;
    catch_interrupts();
    sigaction(SIGINT, NULL, &before);
    test_answers();
    test_stops();
    sigaction(SIGINT, NULL, &after);
    EXPECT(before.sa_handler == after.sa_handler, "the handler of SIGINT");
}
