#include "ruled.h"

#include "base/memory.h"
#include "models/partition/proof/bound.h"
#include "models/rules/pair_costs.h"
#include "program.h"
#include "sizes.h"
#include "solve.h"

// Up to so many rows, links become distances.
enum { MOST_LINKED_ROWS = 1500 };

// The sizes that a resource's limits leave a group, if it had the smallest blocks or the largest.
// `order` has them by their amount for each row.
static Size sizes_within(const RuledProblem *problem, const Ranked *order, Span span)
{
    double least = 0, most = 0, lack = span.low, room = span.high;
    for (size_t o = problem->block_count; o-- > 0 && lack > 0 && order[o].key > 0;) {
        const double rows = (double)bucket_size(&problem->rows, order[o].index);
        least += MIN(rows, lack / order[o].key);
        lack -= rows * order[o].key;
    }
    for (size_t o = 0; o < problem->block_count && room >= 0; o++) {
        const double rows = (double)bucket_size(&problem->rows, order[o].index);
        most += order[o].key > 0 ? MIN(rows, room / order[o].key) : rows;
        room -= rows * order[o].key;
    }
    return (Size){(size_t)ceil(least * (1 - 1e-9)), (size_t)floor(most * (1 + 1e-9))};
}

// The values of one category add up.
static void narrow_sizes(const RuledProblem *problem, Size *sizes)
{
    Ranked *order = NEW(Ranked, problem->block_count);
    size_t *needs = NEW(size_t, problem->k);
    for (size_t r = 0; r < problem->sum_count; r++) {
        const Resource *resource = &problem->resources[r];
        const bool goes_on =
            r > 0 && resource->category && resource->category == resource[-1].category;
        for (size_t b = 0; b < problem->block_count; b++)
            order[b] = (Ranked){
                amount_of(&problem->blocks[b], r) / (double)bucket_size(&problem->rows, b), b};
        sort_ranked(order, problem->block_count);
        Size size = {0};
        for (size_t g = 0; g < problem->k; g++) {
            size = g == 0 || resource->allowance_count > 1
                       ? sizes_within(problem, order, widest_span(resource, g))
                       : size;
            needs[g] = goes_on ? needs[g] + (size_t)MAX(widest_span(resource, g).low, 0)
                       : resource->category ? (size_t)MAX(widest_span(resource, g).low, 0)
                                            : size.least;
            sizes[g] = (Size){MAX(sizes[g].least, needs[g]), MIN(sizes[g].most, size.most)};
        }
    }
    FREE_ALL(order, needs);
}

// False if no plan can have them.
static bool settle_implied_sizes(const RuledProblem *problem, Size *sizes)
{
    const Instance *instance = problem->model->context;
    const bool leaves_out = instance->slots > instance->k;
    narrow_sizes(problem, sizes);
    const Size total = total_size(sizes, instance->k);
    for (size_t g = 0; g < instance->k; g++)
        if (sizes[g].least > sizes[g].most)
            return false;
    if (total.least > instance->rows || (total.most < instance->rows && !leaves_out))
        return false;
    tighten_sizes(sizes, instance->k, instance->rows, leaves_out);
    return true;
}

// Rows that may not meet are infinitely far apart. "Rows i and j are together" is dualised: with
// any reward, a valid plan's badness is that with the reward taken off d_ij, plus the reward.
// Returns the sum of the rewards.
static double link_distances(const RuledProblem *problem, Distances *linked)
{
    const Instance *instance = problem->model->context;
    const size_t rows = instance->rows;
    double *values = NEW(double, rows *rows), mean = 0, rewards = 0;
    for (size_t row = 0; row < rows; row++)
        distances_from(instance->distances, row, instance->distances, values + row * rows);
    for (size_t cell = 0; cell < rows * rows; cell++) {
        values[cell] =
            cell / rows == cell % rows ? 0
            : values[cell] > problem->reach || are_parted(problem, problem->block_of[cell / rows],
                                                          problem->block_of[cell % rows])
                ? INFINITY
                : values[cell];
        mean += isfinite(values[cell]) ? fabs(values[cell]) / (double)(rows * rows) : 0;
    }
    // Linked rows that stay out would not earn it.
    const double reward =
        instance->slots > instance->k ? 0 : mean * (double)rows / (double)instance->k / 2;
    for (size_t cell = 0; cell < rows * rows; cell++)
        if (cell / rows != cell % rows &&
            problem->block_of[cell / rows] == problem->block_of[cell % rows]) {
            values[cell] -= instance->maximize ? -reward : reward;
            rewards += reward;
        }
    *linked = (Distances){.count = rows, .matrix = matrix_of(values, rows)};
    return rewards;
}

static RelaxedAnswer solve_relaxed(const Instance *relaxed, double rewards, const Budget *budget)
{
    Plan plan = {0};
    const Bound bound = solve_partition(relaxed, NULL, NULL, budget, &plan);
    const double found = badness(relaxed, plan.objective),
                 least = bound.is_exhausted && isnan(bound.value)
                             ? found
                             : MIN(found, bound.value - bound.noise);
    RelaxedAnswer answer = {.seeds = {{NEW(size_t, relaxed->rows), NULL}},
                            .bound = least + rewards * (1 - 1e-12),
                            .is_proven = least >= found || gap_is_closed(found, least)};
    for (size_t row = 0; row < relaxed->rows; row++)
        answer.seeds->group_of[row] = plan.labels[row];
    free(plan.labels);
    return answer;
}

// It keeps the sizes that the limits imply, the distances and the links.
static RelaxedAnswer relax_partition(const RuledProblem *problem, const Budget *budget)
{
    Instance relaxed = *(const Instance *)problem->model->context;
    Size *sizes = CLONE(relaxed.sizes, relaxed.k + 1);
    RelaxedAnswer answer = {.bound = INFINITY, .is_proven = true};
    if (settle_implied_sizes(problem, sizes)) {
        relaxed.sizes = sizes;
        relaxed.slots = relaxed.k + (sizes[relaxed.k].most > 0);
        const bool is_linked = has_links(problem) && relaxed.rows <= MOST_LINKED_ROWS;
        const double plain = is_linked ? cheapest_pairs_bound(&relaxed, budget) : NAN;
        Distances linked = {0};
        const double rewards = is_linked ? link_distances(problem, &linked) : 0;
        relaxed.distances = is_linked ? &linked : relaxed.distances;
        answer = solve_relaxed(&relaxed, rewards, budget);
        answer.bound = fmax(answer.bound, plain);
        distances_free(&linked);
    }
    free(sizes);
    return answer;
}

static void write_objective(const RuledProblem *problem, Model *program)
{
    write_partition_program(problem->model->context, program);
}

RuledModel ruled_partition_model(const Instance *instance)
{
    const LimitedSum sizes = {"sizes",
                              NULL,
                              NEW(double, instance->rows),
                              {NEW(Span, instance->k), instance->k},
                              INFINITY};
    for (size_t row = 0; row < instance->rows; row++)
        sizes.amounts[row] = 1;
    for (size_t g = 0; g < instance->k; g++)
        sizes.spans.items[g] =
            (Span){(double)instance->sizes[g].least, (double)instance->sizes[g].most};
    return (RuledModel){.context = instance,
                        .k = instance->k,
                        .uses_all_groups = true,
                        .limit = sizes,
                        .places = instance->maximize ? NULL : instance->distances,
                        .pairs = instance->distances,
                        .is_maximized = instance->maximize,
                        .may_be_negative = !aims_at_zero(instance),
                        .is_monotone = aims_at_zero(instance),
                        .measure = measure_pairs,
                        .table = &PAIR_COSTS,
                        .relax = relax_partition,
                        .write_program = write_objective};
}

void ruled_partition_model_free(const RuledModel *model)
{
    FREE_ALL(model->limit.amounts, model->limit.spans.items);
}
