#include "set_partitioning.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "methods/linear/mip.h"
#include "models/cluster/kinds.h"
#include "models/cluster/solve.h"
#include "models/cluster/value.h"
#include "parameters.h"

#include <math.h>

enum { MOST_ROWS = 64, ADDED_COLUMNS = 400, MOST_ROUNDS = 200, FIRST_COLUMNS = 3000 };

// Costs are scaled so that the first plan has this one, which suits CBC's tolerances.
static const double PLAN_VALUE = 1e4;

// A group needs a kind at least as large as its own, which is the smallest that it fits.
typedef struct {
    uint64_t rows;
    double cost; // scaled
    uint32_t kind;
} Subset;

typedef struct {
    const Instance *instance;
    const Budget *budget;
    Kinds kinds;
    double scale, most;
    Subset *subsets;
    size_t count;
} SubsetList;

static size_t list_members(uint64_t rows, size_t *members)
{
    size_t count = 0;
    for (; rows; rows &= rows - 1)
        members[count++] = (size_t)__builtin_ctzll(rows);
    return count;
}

// False if there are too many. With no subsets yet, it only counts them.
static bool list_subsets(SubsetList *list, uint64_t rows, size_t first, int64_t load)
{
    const Instance *instance = list->instance;
    for (size_t row = first; row < instance->rows; row++) {
        const int64_t sum = load + instance->demands[row];
        uint32_t kind = 0;
        while (kind < list->kinds.count && list->kinds.capacities[kind] >= sum)
            kind++;
        if (kind == 0)
            continue;
        if (list->subsets)
            list->subsets[list->count] = (Subset){rows | (uint64_t)1 << row, 0, kind - 1};
        if ((double)++list->count > list->most ||
            !list_subsets(list, rows | (uint64_t)1 << row, row + 1, sum))
            return false;
    }
    return true;
}

static void value_subsets(void *context, size_t begin, size_t end)
{
    const SubsetList *list = context;
    size_t members[MOST_ROWS];
    for (Subset *subset = list->subsets + begin;
         subset < list->subsets + end && !budget_is_spent(list->budget); subset++) {
        const size_t count = list_members(subset->rows, members);
        subset->cost = list->scale * (measure_group(list->instance, members, count, NONE, NULL) +
                                      list->instance->fee);
    }
}

static size_t groups_up_to(const Kinds *kinds, size_t kind)
{
    return kinds->groups.starts[kind + 1];
}

// Each row is in one group, and there are enough groups of each kind and the larger ones. A row may
// stay out at a cost that no good plan has, which keeps a relaxation with few columns feasible.
static Model partition_model(const SubsetList *list, const Ranked *columns, size_t count,
                             bool may_skip)
{
    const size_t rows = list->instance->rows;
    Model model = {0};
    for (size_t c = 0; c < count; c++)
        add_variable(&model, may_skip ? CONTINUOUS : BINARY, list->subsets[columns[c].index].cost,
                     "g%zu", c);
    for (size_t row = 0; row < rows + list->kinds.count; row++) {
        add_constraint(&model, row < rows ? EXACTLY : AT_MOST,
                       row < rows ? 1 : (double)groups_up_to(&list->kinds, row - rows), "r%zu",
                       row);
        for (size_t c = 0; c < count; c++) {
            const Subset *subset = &list->subsets[columns[c].index];
            if (row < rows ? subset->rows >> row & 1 : subset->kind <= row - rows)
                add_term(&model, c, 1);
        }
        if (may_skip && row < rows)
            add_term(&model, add_variable(&model, CONTINUOUS, PLAN_VALUE / 2, "s%zu", row), 1);
    }
    return model;
}

// Rates all subsets by their reduced costs. Returns the bound that these duals give.
static double price_subsets(const SubsetList *list, const double *duals, Ranked *rated)
{
    const size_t rows = list->instance->rows, kinds = list->kinds.count;
    double *kind_duals = NEW(double, kinds + 1), bound = 0, least = 0;
    for (size_t kind = kinds; kind-- > 0;) {
        kind_duals[kind] = kind_duals[kind + 1] + fmin(duals[rows + kind], 0);
        bound += fmin(duals[rows + kind], 0) * (double)groups_up_to(&list->kinds, kind);
    }
    for (size_t row = 0; row < rows; row++)
        bound += duals[row];
    for (size_t s = 0; s < list->count; s++) {
        const Subset *subset = &list->subsets[s];
        rated[s] = (Ranked){subset->cost - kind_duals[subset->kind], s};
        for (uint64_t rest = subset->rows; rest; rest &= rest - 1)
            rated[s].key -= duals[__builtin_ctzll(rest)];
        least = fmin(least, rated[s].key);
    }
    free(kind_duals);
    return bound + least * (double)MIN(list->instance->k, rows);
}

// Column generation. Leaves the subsets rated by the duals of the bound that it returns.
static double relax(const SubsetList *list, Ranked *rated)
{
    Ranked *columns = NEW(Ranked, (size_t)MOST_ROUNDS * ADDED_COLUMNS);
    double bound = -INFINITY;
    for (size_t round = 0, count = 0, before = NONE; round < MOST_ROUNDS && count != before;
         round++) {
        Model model = partition_model(list, columns, count, true);
        double *duals = solve_for_duals(&model, list->budget);
        model_free(&model);
        if (!duals)
            break;
        bound = price_subsets(list, duals, rated);
        free(duals);
        select_least(rated, list->count, ADDED_COLUMNS);
        before = count;
        for (size_t s = 0; s < MIN(list->count, ADDED_COLUMNS); s++)
            if (rated[s].key < -1e-5)
                columns[count++] = rated[s];
    }
    free(columns);
    return bound;
}

// Groups that need the largest kinds choose first.
static Plan plan_of(const SubsetList *list, const Ranked *columns, size_t count,
                    const double *values)
{
    Plan plan = new_plan(list->instance);
    size_t used = 0;
    for (size_t kind = 0; kind < list->kinds.count; kind++)
        for (size_t c = 0; c < count; c++) {
            const Subset *subset = &list->subsets[columns[c].index];
            if (values[c] < 0.5 || subset->kind != kind)
                continue;
            for (uint64_t rest = subset->rows; rest; rest &= rest - 1)
                plan.group_of[__builtin_ctzll(rest)] = list->kinds.groups.members[used];
            used++;
        }
    value_plan(list->instance, &plan, NULL);
    return plan;
}

static double cutoff_of(const SubsetList *list, const Plan *best)
{
    return list->scale * best->objective * (1 - OPTIMAL_GAP / 4);
}

// A plan with some subset costs at least the floor plus its reduced cost, so the best go first.
static double choose_subsets(const SubsetList *list, Ranked *rated, double floor, Plan *best)
{
    double bound = floor;
    for (size_t count = FIRST_COLUMNS;; count *= 4) {
        const double cutoff = cutoff_of(list, best);
        if (bound >= cutoff)
            return bound;
        select_least(rated, list->count, count + 1);
        sort_ranked(rated, MIN(count + 1, list->count));
        size_t useful = 0;
        while (useful < MIN(count, list->count) && floor + rated[useful].key < cutoff)
            useful++;
        Model model = partition_model(list, rated, useful, false);
        const MipResult result = solve_mip(
            &model, cutoff, list->budget->is_exact ? INFINITY : DEFAULT_NODES, list->budget);
        Plan found = result.values ? plan_of(list, rated, useful, result.values) : (Plan){0};
        accept_plan(list->instance, best, &found);
        bound = fmax(
            bound, fmin(result.bound, useful < list->count ? floor + rated[useful].key : INFINITY));
        free(result.values);
        model_free(&model);
        if (useful < count || budget_is_spent(list->budget))
            return bound;
    }
}

Bound prove_by_subsets(const Instance *instance, const Budget *budget, Plan *best)
{
    if (instance->rows > MOST_ROWS)
        return NO_BOUND;
    const Budget allowed = budget_share(budget, PROOF_TIME);
    SubsetList list = {.instance = instance,
                       .budget = &allowed,
                       .kinds = kinds_of(instance, instance->k),
                       .scale = PLAN_VALUE / best->objective,
                       .most = budget->is_exact ? EXACT_SUBSETS
                                                : DEFAULT_SUBSETS * fmin(budget->effort, 100)};
    Bound bound = NO_BOUND;
    if (list_subsets(&list, 0, 0, 0)) {
        Ranked *rated = NEW(Ranked, list.count);
        list.subsets = NEW(Subset, list.count);
        list.count = 0;
        list_subsets(&list, 0, 0, 0);
        parallel_for(list.count, 1024, budget->threads, value_subsets, &list);
        const double floor = relax(&list, rated);
        if (isfinite(floor)) {
            bound.noise = 1e-9 * best->objective; // the scale is that of the first plan
            add_root_bound(&bound, fmax(floor, 0) / list.scale);
            const double open = choose_subsets(&list, rated, floor, best);
            bound.value = fmax(bound.value, open / list.scale);
            bound.is_exhausted = open >= cutoff_of(&list, best);
        }
        free(rated);
    }
    free(list.subsets);
    kinds_free(&list.kinds);
    return bound;
}
