#include "grasp.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "models/partition/measure.h"
#include "models/partition/plan.h"
#include "models/partition/sizes.h"
#include "partition.h"
#include "repair.h"
#include "survey.h"

#include <math.h>

enum { MOST_BATCHES = 64, ROWS_PER_BATCH = 2000 };

// A change is a row and a group, or two rows.
typedef struct {
    Cost cost;
    size_t row, other;
} Change;

typedef struct {
    Change best, second;
} TwoBest;

static const TwoBest NO_CHANGES = {{INT32_MAX, NONE, NONE}, {INT32_MAX, NONE, NONE}};

static inline void nominate(TwoBest *two_best, Change change)
{
    if (change.cost >= two_best->second.cost)
        return;
    two_best->second = change.cost < two_best->best.cost ? two_best->best : change;
    two_best->best = change.cost < two_best->best.cost ? change : two_best->best;
}

static Change draw(const TwoBest *two_best, Rng *rng)
{
    return two_best->second.row != NONE && rng_below(rng, 3) == 0 ? two_best->second
                                                                  : two_best->best;
}

static TwoBest farthest_pairs(const Costs *costs, const Budget *budget)
{
    TwoBest two_best = NO_CHANGES;
    RowBuffer buffer = row_buffer(costs);
    for (size_t i = 0; i < costs->bundles && !budget_is_spent(budget); i++) {
        const Cost *row = cost_row(costs, i, &buffer);
        for (size_t j = i + 1; j < costs->bundles; j++)
            nominate(&two_best, (Change){-row[j], i, j});
    }
    row_buffer_free(&buffer);
    return two_best;
}

// Phase 1: the farthest pair, then again and again the row that is farthest from those chosen.
static void choose_seeds(Partition *partition, const TwoBest *pairs, Rng *rng)
{
    const size_t rows = partition->instance->rows;
    const Change pair = draw(pairs, rng);
    Cost *nearest = NEW(Cost, rows);
    size_t seed = rows > 1 ? pair.row : 0;
    for (Label g = 0; g < partition->instance->k; g++) {
        partition_place(partition, seed, g);
        TwoBest two_best = NO_CHANGES;
        for (size_t row = 0; row < rows; row++) {
            const Cost cost = links_of(partition, g)[row];
            nearest[row] = g == 0 ? cost : MIN(nearest[row], cost);
            if (partition->group[row] == UNPLACED)
                nominate(&two_best, (Change){-nearest[row], row, NONE});
        }
        seed = g == 0 ? pair.other : draw(&two_best, rng).row;
    }
    free(nearest);
}

// Phase 2: again and again, the row and group that add least. What no group needs may be left out.
static bool grow_groups(Partition *partition, Rng *rng)
{
    const Instance *instance = partition->instance;
    const bool leaves_out = instance->slots > instance->k;
    size_t spare = leaves_out ? 0 : instance->rows - total_size(instance->sizes, instance->k).least;
    size_t *unplaced = NEW(size_t, instance->rows), count = 0;
    for (size_t row = 0; row < instance->rows; row++)
        if (partition->group[row] == UNPLACED)
            unplaced[count++] = row;
    while (count > 0 && (count % ROW_PADDING || !budget_is_spent(partition->budget))) {
        TwoBest two_best = NO_CHANGES;
        for (size_t g = 0; g < instance->k; g++) {
            const Cost *links = links_of(partition, g);
            if (partition->size[g] < (spare ? instance->sizes[g].most : instance->sizes[g].least))
                for (size_t u = 0; u < count; u++)
                    nominate(&two_best, (Change){links[unplaced[u]], u, g});
        }
        const Change change =
            two_best.best.row != NONE ? draw(&two_best, rng) : (Change){0, 0, instance->k};
        spare -= spare && partition->size[change.other] >= instance->sizes[change.other].least;
        partition_place(partition, unplaced[change.row], (Label)change.other);
        unplaced[change.row] = unplaced[--count];
    }
    free(unplaced);
    return count == 0;
}

static Change best_move(const Partition *partition)
{
    Change best = {0, NONE, NONE};
    for (size_t g = 0; g < partition->instance->slots; g++)
        for (size_t row = 0; has_room(partition, g) && row < partition->instance->rows; row++) {
            const Cost cost = links_of(partition, g)[row] - partition->own[row];
            if (cost < best.cost && can_spare(partition, partition->group[row]))
                best = (Change){cost, row, g};
        }
    return best;
}

static Change best_swap(Partition *partition)
{
    Change best = {0, NONE, NONE};
    for (size_t i = 0; i < partition->instance->rows && !must_hurry(partition); i++) {
        const Cost *costs = partition_row(partition, i, 0);
        for (size_t j = i + 1; j < partition->instance->rows; j++) {
            const Cost cost = swap_cost(partition, i, j, costs[j]);
            if (cost < best.cost && partition->group[i] != partition->group[j])
                best = (Change){cost, i, j};
        }
    }
    return best;
}

// Phase 3: the best move if sizes are free, and else the best swap or move, until none improves.
static void descend(Partition *partition)
{
    const bool may_swap = !sizes_are_free(partition->instance);
    while (!budget_is_spent(partition->budget)) {
        const Change move = best_move(partition), swap = may_swap ? best_swap(partition) : move;
        if (swap.cost < move.cost)
            partition_swap(partition, swap.row, swap.other);
        else if (move.cost < 0)
            partition_move(partition, move.row, 1, (Label)move.other);
        else
            break;
    }
}

typedef struct {
    Rng rng;
    size_t wanted;
    GraspResult result;
    int64_t cost;
} Batch;

typedef struct {
    Costs costs;
    const Budget *budget;
    TwoBest pairs;
    Batch all, batches[MOST_BATCHES];
} Multistart;

static void tally(Batch *batch, const Label *labels, size_t rows, int64_t cost, size_t hits)
{
    if (cost < batch->cost) {
        batch->cost = cost;
        batch->result.hits = 0;
        COPY(batch->result.labels, labels, rows);
    }
    batch->result.hits += cost == batch->cost ? hits : 0;
}

static Batch new_batch(size_t rows, size_t wanted, Rng rng)
{
    return (Batch){rng, wanted, {.labels = NEW(Label, rows)}, INT64_MAX};
}

static bool prepare_batch(void *context, size_t slot)
{
    Multistart *run = context;
    const size_t rows = run->costs.bundles, count = MIN(run->all.wanted, 1 + ROWS_PER_BATCH / rows);
    if (count == 0 || budget_is_spent(run->budget))
        return false;
    run->all.wanted -= count;
    run->batches[slot] = new_batch(rows, count, rng_fork(&run->all.rng));
    return true;
}

static void run_batch(void *context, size_t slot, size_t worker)
{
    (void)worker;
    Multistart *run = context;
    Batch batch = run->batches[slot];
    for (bool is_whole = true; is_whole && batch.result.restarts < batch.wanted;) {
        Partition partition = partition_new(&run->costs, run->budget);
        choose_seeds(&partition, &run->pairs, &batch.rng);
        is_whole = grow_groups(&partition, &batch.rng);
        if (is_whole) {
            partition_refresh(&partition);
            descend(&partition);
            tally(&batch, partition.group, run->costs.bundles, partition_cost(&partition), 1);
            batch.result.restarts++;
        }
        partition_free(&partition);
    }
    run->batches[slot] = batch;
}

static void finish_batch(void *context, size_t slot)
{
    Multistart *run = context;
    const Batch *batch = &run->batches[slot];
    tally(&run->all, batch->result.labels, run->costs.bundles, batch->cost, batch->result.hits);
    run->all.result.restarts += batch->result.restarts;
    free(batch->result.labels);
    if (run->budget->progress && run->all.result.restarts > 0)
        run->budget->progress((double)run->all.cost / run->costs.scale, NAN);
}

GraspResult grasp(const Instance *instance, const Label *start, size_t restarts,
                  const Budget *budget)
{
    const size_t rows = instance->rows, window = MIN(2 * budget->threads, MOST_BATCHES);
    require_memory((double)MIN(budget->threads, window) * (double)rows * (double)instance->k *
                       sizeof(Cost),
                   "--method grasp", "use the default method");
    const Survey survey = survey_instance(instance);
    Multistart run = {.costs =
                          exact_costs(instance, ceiling_for(instance, &survey, INFINITY), budget),
                      .budget = budget,
                      .all = new_batch(rows, restarts, rng_seeded(budget->seed))};
    run.pairs = farthest_pairs(&run.costs, budget);
    pipeline_run(&(Pipeline){&run, window, prepare_batch, run_batch, finish_batch},
                 budget->threads);
    GraspResult result = run.all.result;
    if (result.restarts == 0)
        complete_plan(instance, result.labels, &run.all.rng, budget);
    if (start) {
        Plan plan = {result.labels, objective_of(instance, result.labels, budget->threads)};
        result.hits = keep_if_better(instance, &plan, start, budget->threads) ? 0 : result.hits;
    }
    costs_free(&run.costs);
    return result;
}
