#include "grasp.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "models/partition/measure.h"
#include "models/partition/sizes.h"
#include "multilevel.h"
#include "partition.h"
#include "repair.h"

#include <math.h>

enum { MOST_BATCHES = 64, ROWS_PER_BATCH = 2000 };

// A change is a row and a group, or two rows.
typedef struct {
    Cost cost;
    size_t row, other;
} Change;

typedef struct {
    Change best, second;
} Podium;

static const Podium EMPTY_PODIUM = {{INT32_MAX, NONE, NONE}, {INT32_MAX, NONE, NONE}};

static inline void nominate(Podium *podium, Change change)
{
    if (change.cost >= podium->second.cost)
        return;
    podium->second = change.cost < podium->best.cost ? podium->best : change;
    podium->best = change.cost < podium->best.cost ? change : podium->best;
}

static Change draw(const Podium *podium, Rng *rng)
{
    return podium->second.row != NONE && rng_below(rng, 3) == 0 ? podium->second : podium->best;
}

static Podium farthest_pairs(const Costs *costs, const Budget *budget)
{
    Podium podium = EMPTY_PODIUM;
    RowBuffer buffer = row_buffer(costs);
    for (size_t i = 0; i < costs->sites && !budget_is_spent(budget); i++) {
        const Cost *row = cost_row(costs, i, &buffer);
        for (size_t j = i + 1; j < costs->sites; j++)
            nominate(&podium, (Change){-row[j], i, j});
    }
    row_buffer_free(&buffer);
    return podium;
}

// Phase 1: the farthest pair, then again and again the row that is farthest from those chosen.
static void choose_seeds(Partition *partition, const Podium *pairs, Rng *rng)
{
    const size_t rows = partition->problem->rows;
    const Change pair = draw(pairs, rng);
    Cost *nearest = NEW(Cost, rows);
    size_t seed = rows > 1 ? pair.row : 0;
    for (Label g = 0; g < partition->problem->k; g++) {
        partition_place(partition, seed, g);
        Podium podium = EMPTY_PODIUM;
        for (size_t row = 0; row < rows; row++) {
            const Cost cost = links_of(partition, g)[row];
            nearest[row] = g == 0 ? cost : MIN(nearest[row], cost);
            if (partition->group[row] == UNPLACED)
                nominate(&podium, (Change){-nearest[row], row, NONE});
        }
        seed = g == 0 ? pair.other : draw(&podium, rng).row;
    }
    free(nearest);
}

// Phase 2: again and again, the row and group that add least. What no group needs may be left out.
static bool grow_groups(Partition *partition, Rng *rng)
{
    const Problem *problem = partition->problem;
    const bool leaves_out = problem->slots > problem->k;
    size_t spare = leaves_out ? 0 : problem->rows - total_size(problem->sizes, problem->k).least;
    size_t *unplaced = NEW(size_t, problem->rows), count = 0;
    for (size_t row = 0; row < problem->rows; row++)
        if (partition->group[row] == UNPLACED)
            unplaced[count++] = row;
    while (count > 0 && (count % ROW_PADDING || !budget_is_spent(partition->budget))) {
        Podium podium = EMPTY_PODIUM;
        for (size_t g = 0; g < problem->k; g++) {
            const Cost *links = links_of(partition, g);
            if (partition->size[g] < (spare ? problem->sizes[g].most : problem->sizes[g].least))
                for (size_t u = 0; u < count; u++)
                    nominate(&podium, (Change){links[unplaced[u]], u, g});
        }
        const Change change =
            podium.best.row != NONE ? draw(&podium, rng) : (Change){0, 0, problem->k};
        spare -= spare && partition->size[change.other] >= problem->sizes[change.other].least;
        partition_place(partition, unplaced[change.row], (Label)change.other);
        unplaced[change.row] = unplaced[--count];
    }
    free(unplaced);
    return count == 0;
}

static Change best_move(const Partition *partition)
{
    Change best = {0, NONE, NONE};
    for (size_t g = 0; g < partition->problem->slots; g++)
        for (size_t row = 0; has_room(partition, g) && row < partition->problem->rows; row++) {
            const Cost cost = links_of(partition, g)[row] - partition->own[row];
            if (cost < best.cost && can_spare(partition, partition->group[row]))
                best = (Change){cost, row, g};
        }
    return best;
}

static Change best_swap(Partition *partition)
{
    Change best = {0, NONE, NONE};
    for (size_t i = 0; i < partition->problem->rows && !must_hurry(partition); i++) {
        const Cost *costs = partition_row(partition, i, 0);
        for (size_t j = i + 1; j < partition->problem->rows; j++) {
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
    const bool may_swap = !sizes_are_free(partition->problem);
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
    Podium pairs;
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
    const size_t rows = run->costs.sites, count = MIN(run->all.wanted, 1 + ROWS_PER_BATCH / rows);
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
            tally(&batch, partition.group, run->costs.sites, partition_cost(&partition), 1);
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
    tally(&run->all, batch->result.labels, run->costs.sites, batch->cost, batch->result.hits);
    run->all.result.restarts += batch->result.restarts;
    free(batch->result.labels);
    if (run->budget->progress && run->all.result.restarts > 0)
        run->budget->progress((double)run->all.cost / run->costs.scale, NAN);
}

GraspResult grasp(const Problem *problem, const Label *start, size_t restarts, const Budget *budget)
{
    const size_t rows = problem->rows, window = MIN(2 * budget->threads, MOST_BATCHES);
    require_memory((double)MIN(budget->threads, window) * (double)rows * (double)problem->k *
                       sizeof(Cost),
                   "--method grasp", "use the default method");
    const Survey survey = survey_problem(problem);
    Multistart run = {.costs =
                          exact_costs(problem, ceiling_for(problem, &survey, INFINITY), budget),
                      .budget = budget,
                      .all = new_batch(rows, restarts, rng_seeded(budget->seed))};
    run.pairs = farthest_pairs(&run.costs, budget);
    pipeline_run(&(Pipeline){&run, window, prepare_batch, run_batch, finish_batch},
                 budget->threads);
    GraspResult result = run.all.result;
    if (result.restarts == 0)
        complete_plan(problem, result.labels, &run.all.rng, budget);
    if (start) {
        Plan plan = {result.labels, objective_of(problem, result.labels, budget->threads)};
        result.hits = keep_if_better(problem, &plan, start, budget->threads) ? 0 : result.hits;
    }
    costs_free(&run.costs);
    return result;
}
