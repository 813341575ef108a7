// Branch and bound that fixes a lot's pieces one size at a time.
#include "enumeration.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "completion_bound.h"

#include <math.h>
#include <stdatomic.h>

enum { LEAST_JOBS = 200, LAYING_COST = 200 };

static const double LEAST_SAVING = 1e-6;

// One search for all lots above a threshold. Jobs are beginnings of lots, all equally long.
typedef struct {
    const CompletionBound *completion;
    const Budget *budget;
    double threshold;
    size_t most_strips, most_lots;
    atomic_size_t strips, lots;
    atomic_bool has_failed;
    Lots beginnings;
    size_t begun, end; // the depths from and to which jobs go
    Lots *finds;       // for each job
} Sweep;

typedef struct {
    Sweep *sweep;
    Level *levels;
    uint8_t counts[MOST_SIZES];
    size_t strips; // not yet reported
    Lots *finds;
} Walker;

static void report_work(Walker *walker)
{
    Sweep *sweep = walker->sweep;
    if (atomic_fetch_add(&sweep->strips, walker->strips) + walker->strips > sweep->most_strips ||
        sweep->lots > sweep->most_lots || budget_is_spent(sweep->budget))
        sweep->has_failed = true;
    walker->strips = 0;
}

static void walk(Walker *walker, size_t depth, int64_t pieces)
{
    Sweep *sweep = walker->sweep;
    if (depth == sweep->end) {
        add_lot(walker->finds, walker->counts, depth);
        sweep->lots += depth == sweep->completion->instance->sizes;
        return;
    }
    const Range counts =
        depth < sweep->begun
            ? (Range){walker->counts[depth], walker->counts[depth]}
            : counts_after(&sweep->completion->instance->rules.space, depth, pieces);
    for (int64_t count = counts.low; count <= counts.high && !sweep->has_failed; count++) {
        walker->counts[depth] = (uint8_t)count;
        walker->strips += walker->levels[depth].count + 1;
        if (walker->strips > 1 << 14)
            report_work(walker);
        if (fix_size(sweep->completion, depth, count, pieces, walker->levels) > sweep->threshold)
            walk(walker, depth + 1, pieces + count);
    }
}

static void walk_jobs(void *context, size_t begin, size_t end)
{
    Sweep *sweep = context;
    const size_t strips = sweep->completion->strip_count, depths = sweep->end + 1;
    Walker walker = {.sweep = sweep, .levels = NEW(Level, depths)};
    size_t *lists = NEW(size_t, depths * strips);
    float *partials = NEW_ALIGNED(float, depths *strips *BLOCK);
    for (size_t depth = 0; depth < depths; depth++)
        walker.levels[depth] =
            (Level){lists + depth * strips, strips, partials + depth * strips * BLOCK};
    for (size_t s = 0; s < strips; s++)
        lists[s] = s;
    for (size_t job = begin; job < end; job++) {
        walker.finds = &sweep->finds[job];
        COPY(walker.counts, lot_at(&sweep->beginnings, job), sweep->begun);
        walk(&walker, 0, 0);
    }
    report_work(&walker);
    FREE_ALL(walker.levels, lists, partials);
}

// Goes one size deeper until there are jobs enough, and then to the end.
static void run_sweep(Sweep *sweep)
{
    const size_t sizes = sweep->completion->instance->sizes;
    dictionary_add(&sweep->beginnings, text_of(""));
    for (; sweep->begun < sizes && !sweep->has_failed; sweep->begun = sweep->end) {
        const size_t jobs = sweep->beginnings.count;
        sweep->end = jobs < LEAST_JOBS ? sweep->begun + 1 : sizes;
        sweep->finds = NEW(Lots, jobs);
        parallel_for(jobs, 8, sweep->budget->threads, walk_jobs, sweep);
        dictionary_free(&sweep->beginnings);
        for (size_t job = 0; job < jobs; job++) {
            for (size_t f = 0; f < sweep->finds[job].count; f++)
                add_lot(&sweep->beginnings, lot_at(&sweep->finds[job], f), sweep->end);
            dictionary_free(&sweep->finds[job]);
        }
        free(sweep->finds);
    }
}

static void hand_over(const Sweep *sweep, Lots *found)
{
    const size_t sizes = sweep->completion->instance->sizes;
    uint8_t lot[MOST_SIZES];
    for (size_t l = 0; l < sweep->beginnings.count; l++) {
        for (size_t depth = 0; depth < sizes; depth++)
            lot[sweep->completion->order[depth]] = lot_at(&sweep->beginnings, l)[depth];
        add_lot(found, lot, sizes);
    }
}

// The threshold falls from sweep to sweep, so that there is a result whenever the work runs out.
// The last two sweeps tell how far the next can go: their work follows a power of the threshold.
Ceilings enumerate_lots(const Pricer *pricer, double floor, size_t most, double work,
                        const Budget *budget, Lots *found)
{
    // Sweeps know savings before fees, of which the opening cost is the least.
    const double open_cost = pricer->instance->rules.open_cost;
    floor = MAX(floor, 0) + open_cost;
    CompletionBound completion = completion_bound_of(pricer);
    double left = work * (double)pricer->instance->stride / BLOCK / 3, last = 1, fall = 0.5;
    const double most_strips = left / LAYING_COST / (double)pricer->instance->sizes;
    double reached = lay_strips(&completion, pricer, most_strips, budget)
                         ? highest_saving(&completion)
                         : INFINITY;
    double together = isinf(reached) ? INFINITY : 0;
    for (size_t b = 0; b < pricer->instance->branches; b++)
        together += completion.gains[b];
    while (isfinite(reached) && reached > MAX(floor, LEAST_SAVING) && fall < 0.99 && left > last) {
        Sweep sweep = {.completion = &completion,
                       .budget = budget,
                       .threshold = MAX(reached * fall, floor),
                       .most_strips = (size_t)fmin(left, 1e18),
                       .most_lots = most};
        run_sweep(&sweep);
        if (!sweep.has_failed)
            hand_over(&sweep, found);
        dictionary_free(&sweep.beginnings);
        if (sweep.has_failed) {
            left /= 2;
            fall = sqrt(sqrt(fall));
            continue;
        }
        const double spent = (double)sweep.strips + 1;
        const double power = fmax(log(spent / last) / log(reached / sweep.threshold), 1);
        left -= spent;
        fall = fmax(pow(fmin(8, 0.8 * left / spent), -1 / power), 0.5);
        fall = left > 100 * spent ? fmin(fall, 0.8) : fall;
        reached = sweep.threshold;
        last = spent;
    }
    completion_bound_free(&completion);
    return (Ceilings){reached - open_cost, together};
}
