#include "delivery.h"

#include "base/pipeline.h"

#include <signal.h>
#include <stdatomic.h>

// Readers of named pipes may come in any order, so each pipe is a lane with a thread of its own.
// The first lane has standard output, after the pipes that are open already.
enum { LANES = RESULT_TABLES + 1 };

typedef struct {
    const Results *results;
    const char *const *files;
    ResultTable printed;
    size_t lane_of[RESULT_TABLES]; // NONE for a table that goes into none
    size_t lanes;
    atomic_bool has_lost_reader;
} Delivery;

// All change together, or none does.
static void replace_files(const Delivery *delivery, bool any_plan)
{
    sigset_t deferred, before;
    sigemptyset(&deferred);
    sigaddset(&deferred, SIGINT);
    sigaddset(&deferred, SIGTERM);
    sigaddset(&deferred, SIGHUP);
    sigprocmask(SIG_BLOCK, &deferred, &before);
    Output outputs[RESULT_TABLES];
    size_t count = 0;
    for (ResultTable which = PLAN; which < RESULT_TABLES; which++)
        if (delivery->files[which] && output_kind(delivery->files[which]) < OPEN_PIPE &&
            (any_plan || which == SUMMARY)) {
            outputs[count] = output_open(delivery->files[which]);
            write_results(delivery->results, which, &outputs[count]);
            output_settle(&outputs[count++]);
        }
    for (size_t f = 0; f < count; f++)
        output_close(&outputs[f]);
    sigprocmask(SIG_SETMASK, &before, NULL);
}

// The reader of a named pipe would wait for ever, so it gets at least a header.
static size_t choose_lane(Delivery *delivery, ResultTable which, bool any_plan)
{
    const char *path = delivery->files[which];
    const OutputKind kind = output_kind(path);
    if (kind != NAMED_PIPE)
        return kind == OPEN_PIPE && (any_plan || which == SUMMARY) ? 0 : NONE;
    for (ResultTable earlier = PLAN; earlier < which; earlier++)
        if (delivery->files[earlier] && lead_to_same_file(delivery->files[earlier], path))
            return delivery->lane_of[earlier];
    return delivery->lanes++;
}

static void send_table(Delivery *delivery, ResultTable which, Output *output)
{
    output->outlasts_reader = delivery->lanes > 1;
    write_results(delivery->results, which, output);
    if (output->has_lost_reader)
        delivery->has_lost_reader = true;
}

// A pipe that takes two tables stays open between them.
static void serve_lane(void *context, size_t lane, size_t end)
{
    (void)end;
    Delivery *delivery = context;
    Output outputs[RESULT_TABLES];
    size_t count = 0;
    for (ResultTable which = PLAN; which < RESULT_TABLES; which++)
        if (delivery->lane_of[which] == lane) {
            outputs[count] = output_open(delivery->files[which]);
            send_table(delivery, which, &outputs[count++]);
        }
    for (size_t f = 0; f < count; f++)
        output_close(&outputs[f]);
    if (lane == 0) {
        Output printed = output_open(NULL);
        send_table(delivery, delivery->printed, &printed);
        output_close(&printed);
    }
}

// Files come first, so that they are whole when standard output ends.
void deliver_tables(const Results *results, const char *const files[RESULT_TABLES],
                    ResultTable printed, bool any_plan)
{
    Delivery delivery = {.results = results, .files = files, .printed = printed, .lanes = 1};
    replace_files(&delivery, any_plan);
    release_interrupts();
    for (ResultTable which = PLAN; which < RESULT_TABLES; which++)
        delivery.lane_of[which] = choose_lane(&delivery, which, any_plan);
    // One reader that leaves early must not cut the others' tables short.
    signal(SIGPIPE, delivery.lanes > 1 ? SIG_IGN : SIG_DFL);
    parallel_for(delivery.lanes, 1, LANES, serve_lane, &delivery);
    signal(SIGPIPE, SIG_DFL);
    if (delivery.has_lost_reader)
        raise(SIGPIPE);
}
