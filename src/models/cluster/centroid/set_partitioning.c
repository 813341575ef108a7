#include "set_partitioning.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "methods/linear/mip.h"
#include "models/cluster/kinds.h"
#include "models/cluster/value.h"

#include <math.h>

enum { MOST_ROWS = 64, ADDED_COLUMNS = 400, MOST_ROUNDS = 200, FIRST_COLUMNS = 3000 };

static const double DEFAULT_SUBSETS = 2e4, EXACT_SUBSETS = 2e7, PLAN_VALUE = 1e4;

// A group needs a kind at least as large as its own, which is the smallest that it fits.
typedef struct {
    uint64_t rows;
    double cost; // scaled
    uint32_t kind;
} Subset;

typedef struct {
    const Problem *problem;
    const Budget *budget;
    Kinds kinds;
    double scale, most;
    Subset *subsets;
    size_t count;
} Catalogue;

static size_t list_members(uint64_t rows, size_t *members)
{
    size_t count = 0;
    for (; rows; rows &= rows - 1)
        members[count++] = (size_t)__builtin_ctzll(rows);
    return count;
}

// False if there are too many. With no subsets yet, it only counts them.
static bool list_subsets(Catalogue *catalogue, uint64_t rows, size_t first, int64_t load)
{
    const Problem *problem = catalogue->problem;
    for (size_t row = first; row < problem->rows; row++) {
        const int64_t sum = load + problem->demands[row];
        uint32_t kind = 0;
        while (kind < catalogue->kinds.count && catalogue->kinds.capacities[kind] >= sum)
            kind++;
        if (kind == 0)
            continue;
        if (catalogue->subsets)
            catalogue->subsets[catalogue->count] = (Subset){rows | (uint64_t)1 << row, 0, kind - 1};
        if ((double)++catalogue->count > catalogue->most ||
            !list_subsets(catalogue, rows | (uint64_t)1 << row, row + 1, sum))
            return false;
    }
    return true;
}

static void value_subsets(void *context, size_t begin, size_t end)
{
    const Catalogue *catalogue = context;
    size_t members[MOST_ROWS];
    for (Subset *subset = catalogue->subsets + begin;
         subset < catalogue->subsets + end && !budget_is_spent(catalogue->budget); subset++) {
        const size_t count = list_members(subset->rows, members);
        subset->cost = catalogue->scale *
                       (measure_group(catalogue->problem, members, count, NONE, NULL, NULL) +
                        catalogue->problem->fee);
    }
}

static size_t groups_up_to(const Kinds *kinds, size_t kind)
{
    return kinds->groups.starts[kind + 1];
}

// Each row is in one group, and there are enough groups of each kind and the larger ones. A row may
// stay out at a cost that no good plan has, which keeps a relaxation with few columns feasible.
static Model partition_model(const Catalogue *catalogue, const Ranked *columns, size_t count,
                             bool may_skip)
{
    const size_t rows = catalogue->problem->rows;
    Model model = {0};
    for (size_t c = 0; c < count; c++)
        add_variable(&model, may_skip ? CONTINUOUS : BINARY,
                     catalogue->subsets[columns[c].index].cost, "g%zu", c);
    for (size_t row = 0; row < rows + catalogue->kinds.count; row++) {
        add_constraint(&model, row < rows ? EXACTLY : AT_MOST,
                       row < rows ? 1 : (double)groups_up_to(&catalogue->kinds, row - rows), "r%zu",
                       row);
        for (size_t c = 0; c < count; c++) {
            const Subset *subset = &catalogue->subsets[columns[c].index];
            if (row < rows ? subset->rows >> row & 1 : subset->kind <= row - rows)
                add_term(&model, c, 1);
        }
        if (may_skip && row < rows)
            add_term(&model, add_variable(&model, CONTINUOUS, PLAN_VALUE / 2, "s%zu", row), 1);
    }
    return model;
}

// Rates all subsets by their reduced costs. Returns the bound that these duals give.
static double price_subsets(const Catalogue *catalogue, const double *duals, Ranked *rated)
{
    const size_t rows = catalogue->problem->rows, kinds = catalogue->kinds.count;
    double *rents = NEW(double, kinds + 1), bound = 0, least = 0;
    for (size_t kind = kinds; kind-- > 0;) {
        rents[kind] = rents[kind + 1] + fmin(duals[rows + kind], 0);
        bound += fmin(duals[rows + kind], 0) * (double)groups_up_to(&catalogue->kinds, kind);
    }
    for (size_t row = 0; row < rows; row++)
        bound += duals[row];
    for (size_t s = 0; s < catalogue->count; s++) {
        const Subset *subset = &catalogue->subsets[s];
        rated[s] = (Ranked){subset->cost - rents[subset->kind], s};
        for (uint64_t rest = subset->rows; rest; rest &= rest - 1)
            rated[s].key -= duals[__builtin_ctzll(rest)];
        least = fmin(least, rated[s].key);
    }
    free(rents);
    return bound + least * (double)MIN(catalogue->problem->k, rows);
}

// Column generation. Leaves the subsets rated by the duals of the bound that it returns.
static double relax(const Catalogue *catalogue, Ranked *rated)
{
    Ranked *columns = NEW(Ranked, (size_t)MOST_ROUNDS * ADDED_COLUMNS);
    double bound = -INFINITY;
    for (size_t round = 0, count = 0, before = NONE; round < MOST_ROUNDS && count != before;
         round++) {
        Model model = partition_model(catalogue, columns, count, true);
        double *duals = solve_for_duals(&model, catalogue->budget);
        model_free(&model);
        if (!duals)
            break;
        bound = price_subsets(catalogue, duals, rated);
        free(duals);
        select_least(rated, catalogue->count, ADDED_COLUMNS);
        before = count;
        for (size_t s = 0; s < MIN(catalogue->count, ADDED_COLUMNS); s++)
            if (rated[s].key < -1e-5)
                columns[count++] = rated[s];
    }
    free(columns);
    return bound;
}

// Groups that need the largest kinds choose first.
static Plan plan_of(const Catalogue *catalogue, const Ranked *columns, size_t count,
                    const double *values)
{
    Plan plan = new_plan(catalogue->problem);
    size_t used = 0;
    for (size_t kind = 0; kind < catalogue->kinds.count; kind++)
        for (size_t c = 0; c < count; c++) {
            const Subset *subset = &catalogue->subsets[columns[c].index];
            if (values[c] < 0.5 || subset->kind != kind)
                continue;
            for (uint64_t rest = subset->rows; rest; rest &= rest - 1)
                plan.group_of[__builtin_ctzll(rest)] = catalogue->kinds.groups.members[used];
            used++;
        }
    value_plan(catalogue->problem, &plan, NULL);
    return plan;
}

// A plan with some subset costs at least the floor plus its reduced cost, so the best go first.
static double choose_subsets(const Catalogue *catalogue, Ranked *rated, double floor, Plan *best)
{
    double bound = floor;
    for (size_t count = FIRST_COLUMNS;; count *= 4) {
        const double cutoff = catalogue->scale * best->objective * (1 - OPTIMAL_GAP / 4);
        if (bound >= cutoff)
            return bound;
        select_least(rated, catalogue->count, count + 1);
        sort_ranked(rated, MIN(count + 1, catalogue->count));
        size_t useful = 0;
        while (useful < MIN(count, catalogue->count) && floor + rated[useful].key < cutoff)
            useful++;
        Model model = partition_model(catalogue, rated, useful, false);
        const MipResult result = solve_mip(
            &model, cutoff, catalogue->budget->is_exact ? INFINITY : 100, catalogue->budget);
        Plan found = result.values ? plan_of(catalogue, rated, useful, result.values) : (Plan){0};
        keep_better(best, &found);
        bound = fmax(bound, fmin(result.bound,
                                 useful < catalogue->count ? floor + rated[useful].key : INFINITY));
        free(result.values);
        model_free(&model);
        if (useful < count || budget_is_spent(catalogue->budget))
            return bound;
    }
}

double prove_by_subsets(const Problem *problem, const Budget *budget, Plan *best)
{
    if (problem->rows > MOST_ROWS)
        return NAN;
    const Budget allowed = budget_share(budget, 0.8);
    Catalogue catalogue = {.problem = problem,
                           .budget = &allowed,
                           .kinds = kinds_of(problem, problem->k),
                           .scale = PLAN_VALUE / best->objective,
                           .most = budget->is_exact ? EXACT_SUBSETS
                                                    : DEFAULT_SUBSETS * fmin(budget->effort, 100)};
    double bound = NAN;
    if (list_subsets(&catalogue, 0, 0, 0)) {
        Ranked *rated = NEW(Ranked, catalogue.count);
        catalogue.subsets = NEW(Subset, catalogue.count);
        catalogue.count = 0;
        list_subsets(&catalogue, 0, 0, 0);
        parallel_for(catalogue.count, 1024, budget->threads, value_subsets, &catalogue);
        const double floor = relax(&catalogue, rated);
        bound = isfinite(floor)
                    ? fmax(choose_subsets(&catalogue, rated, floor, best), 0) / catalogue.scale
                    : NAN;
        free(rated);
    }
    free(catalogue.subsets);
    kinds_free(&catalogue.kinds);
    return bound;
}
