#include "master.h"

#include "base/memory.h"
#include "base/sort.h"
#include "cuts.h"
#include "methods/linear/simplex.h"

#include <math.h>

// For each row the program keeps so many groups, and is thinned when it has twice that.
enum { GROUPS_PER_ROW = 3, SPARE_GROUPS = 60 };
enum { LEVELS_PER_BOUND = 4 };

static const double SCALED_CUTOFF = 1e5, NO_SHARE = 1e-7;
// The box reaches this share of a row's dual to each side.
static const double FIRST_REACH = 0.03, WIDEST_REACH = 1e4;
// Branching is as good once the bound is this share of the gap from the relaxation.
static const double TAIL = 0.1;

// Its constraints: the rows and the cuts, which have duals, and the kinds. Its columns: two for
// each dual, which bend its constraint at the edges of the box; an empty group of each kind; and
// the pool.
typedef struct {
    const Partitioning *problem;
    Subproblem *node;
    const Budget *budget;
    size_t dual_count;
    bool *is_in_cut; // for each cut, each row
    Simplex *simplex;
    Solution solution;
    double cutoff, scale, work, most_work;
    double reach, height; // the box's size, and the bound that seems to hold at its middle
    double *duals, *kind_duals, *factors;
    uint32_t *rows;
} Master;

static size_t first_group(const Master *master)
{
    return 2 * master->dual_count + master->problem->kinds;
}

static void add_to_program(Master *master, Candidate group)
{
    const Pool *cuts = &master->node->cuts;
    const size_t rows = master->problem->rows;
    COPY(master->rows, group.rows, group.count);
    master->rows[group.count] = (uint32_t)(master->dual_count + group.kind);
    size_t count = 0;
    while (count <= group.count)
        master->factors[count++] = 1;
    for (size_t c = 0; c < cuts->count; c++) {
        size_t members = 0;
        for (size_t r = 0; r < group.count; r++)
            members += master->is_in_cut[c * rows + group.rows[r]];
        const size_t beyond =
            overlap_beyond(members, candidate_at(cuts, c).count, master->problem->largest);
        master->rows[count] = (uint32_t)(rows + c);
        master->factors[count] = (double)beyond;
        count += beyond > 0;
    }
    add_column(master->simplex, master->scale * group.cost, master->rows, master->factors, count);
}

static double limit_of(const Master *master, size_t dual_count)
{
    const Partitioning *problem = master->problem;
    if (dual_count < problem->rows)
        return 1;
    const Candidate cut = candidate_at(&master->node->cuts, dual_count - problem->rows);
    return (double)overlap_limit(cut.count, problem->largest);
}

static void build_program(Master *master)
{
    const size_t rows = master->problem->rows, kinds = master->problem->kinds,
                 dual_count = master->dual_count;
    const Subproblem *node = master->node;
    double *lows = NEW(double, dual_count + kinds), *highs = NEW(double, dual_count + kinds);
    for (size_t p = 0; p < dual_count; p++) {
        lows[p] = p < rows ? 1 : -INFINITY;
        highs[p] = limit_of(master, p);
    }
    for (size_t kind = 0; kind < kinds; kind++) {
        const KindLimit *limit = &node->kind_limits[kind];
        lows[dual_count + kind] = limit->least ? (double)limit->least : -INFINITY;
        highs[dual_count + kind] = (double)limit->most;
    }
    master->simplex = new_simplex(dual_count + kinds, lows, highs);
    for (size_t edge = 0; edge < 2 * dual_count; edge++)
        add_column(master->simplex, 0, &(uint32_t){(uint32_t)(edge / 2)},
                   &(double){edge % 2 ? -1 : 1}, 1);
    for (size_t kind = 0; kind < kinds; kind++)
        add_to_program(master, (Candidate){&(uint32_t){0}, 0, kind, node->kind_limits[kind].fee});
    for (size_t g = 0; g < node->pool.count; g++)
        add_to_program(master, candidate_at(&node->pool, g));
    free(lows);
    free(highs);
}

static void set_box(Master *master)
{
    const size_t rows = master->problem->rows;
    const double *middle = master->node->duals;
    for (size_t p = 0; p < master->dual_count; p++) {
        const double reach = master->reach * (fabs(middle[p]) + master->cutoff / (double)rows) / 2;
        set_cost(master->simplex, 2 * p, master->scale * (reach + middle[p]));
        set_cost(master->simplex, 2 * p + 1, master->scale * (reach - middle[p]));
    }
}

static bool leans_on_box(const Master *master)
{
    for (size_t edge = 0; edge < 2 * master->dual_count; edge++)
        if (master->solution.values[edge] > NO_SHARE)
            return true;
    return false;
}

// Returns the bound that the duals would give if no group gained, and counts the groups that could.
static double read_duals(Master *master, double *groups)
{
    const size_t rows = master->problem->rows;
    double bound = 0;
    *groups = 0;
    for (size_t p = 0; p < master->dual_count; p++) {
        const double dual = master->solution.duals[p] / master->scale;
        master->duals[p] = p < rows ? dual : fmin(dual, 0);
        bound += master->duals[p] * limit_of(master, p);
    }
    for (size_t kind = 0; kind < master->problem->kinds; kind++) {
        const KindLimit *limit = &master->node->kind_limits[kind];
        const double kind_dual =
            fmin(master->solution.duals[master->dual_count + kind] / master->scale, limit->fee);
        master->kind_duals[kind] = limit->most ? kind_dual : -INFINITY;
        bound += kind_dual * (double)(kind_dual > 0 ? limit->least : limit->most);
        *groups += (double)limit->most;
    }
    return bound;
}

// Keeps the groups of least reduced cost, and so all that have a share.
static void thin_pool(Master *master, size_t wanted, double *shares)
{
    Pool *pool = &master->node->pool, kept = {0};
    const size_t first = first_group(master);
    Ranked *order = NEW(Ranked, pool->count);
    bool *is_dropped = NEW(bool, first + pool->count);
    for (size_t g = 0; g < pool->count; g++)
        order[g] = (Ranked){
            master->solution.reduced_costs[first + g] - master->solution.values[first + g], g};
    select_least(order, pool->count, wanted);
    for (size_t g = wanted; g < pool->count; g++)
        is_dropped[first + order[g].index] = order[g].key > 1e-6;
    for (size_t g = 0; g < pool->count; g++)
        if (!is_dropped[first + g]) {
            if (shares)
                shares[kept.count] = master->solution.values[first + g];
            add_candidate(&kept, candidate_at(pool, g));
        }
    drop_columns(master->simplex, is_dropped);
    pool_free(pool);
    *pool = kept;
    free(order);
    free(is_dropped);
}

static size_t kept_groups(const Master *master)
{
    return GROUPS_PER_ROW * master->problem->rows + SPARE_GROUPS;
}

static bool is_fractional(const Master *master)
{
    for (size_t g = 0; g < master->node->pool.count; g++)
        if (!is_whole(master->solution.values[first_group(master) + g]))
            return true;
    return false;
}

static bool is_near_enough(const Master *master, double bound)
{
    const double objective = master->solution.objective / master->scale;
    return objective - bound < TAIL * (master->cutoff - objective) && !leans_on_box(master) &&
           is_fractional(master);
}

static Pool tight_groups_of(const Master *master)
{
    Pool tight_groups = {0};
    for (size_t g = 0; g < master->node->pool.count; g++)
        if (master->solution.reduced_costs[first_group(master) + g] < NO_SHARE)
            add_candidate(&tight_groups, candidate_at(&master->node->pool, g));
    return tight_groups;
}

static void take_fresh(const Master *master, Pool *found, Pool *fresh)
{
    for (size_t g = 0; g < found->count; g++) {
        const Candidate group = candidate_at(found, g);
        if (!has_candidate(&master->node->pool, group) && !has_candidate(fresh, group))
            add_candidate(fresh, group);
    }
    pool_free(found);
}

// A node that must branch needs no proven bound, but now and then one shows the progress.
static bool may_branch_on_guess(const Master *master, const Pricing *pricing)
{
    return pricing->is_last_guess && master->node->depth % LEVELS_PER_BOUND != 0 &&
           master->node->pricing_work > master->work;
}

// True if that is enough to go on with. The bound is what the duals seem to give.
static bool guess_groups(const Master *master, Pricing *pricing, double *bound, Pool *fresh)
{
    const double ideal = *bound;
    bool is_enough = false;
    pricing->tight_groups = tight_groups_of(master);
    for (size_t guess = 0; guess < 2 && !is_enough; guess++) {
        pricing->is_last_guess = guess;
        *bound = fmin(*bound, ideal - master->problem->guess(master->problem->context, pricing));
        take_fresh(master, &pricing->found, fresh);
        is_enough = *bound < master->cutoff &&
                    (is_near_enough(master, *bound) ? may_branch_on_guess(master, pricing)
                                                    : fresh->count > 0 || leans_on_box(master));
    }
    pool_free(&pricing->tight_groups);
    pricing->tolerance =
        fmax(pricing->tolerance, 0.999 * (ideal - fmin(*bound, master->cutoff)) / pricing->groups);
    return is_enough;
}

// Finds groups that the program lacks, and returns the bound that the duals seem to give.
static double price_groups(Master *master, Pool *fresh)
{
    const Partitioning *problem = master->problem;
    Subproblem *node = master->node;
    Pricing pricing = {.duals = master->duals,
                       .kind_duals = master->kind_duals,
                       .decisions = &node->decisions,
                       .cuts = &node->cuts,
                       .most_work = master->most_work,
                       .budget = master->budget};
    const double ideal = read_duals(master, &pricing.groups);
    pricing.tolerance = problem->precision * master->cutoff / fmax(pricing.groups, 1);
    double bound = ideal;
    if (!problem->guess || !guess_groups(master, &pricing, &bound, fresh)) {
        bound = pricing.groups > 0 ? ideal - problem->price(problem->context, &pricing) : ideal;
        node->bound = fmax(node->bound, bound);
        node->pricing_work = pricing.work;
        take_fresh(master, &pricing.found, fresh);
    }
    master->work += pricing.work;
    return bound;
}

static Verdict take_step(Master *master)
{
    Subproblem *node = master->node;
    set_box(master);
    master->solution = solve_simplex(master->simplex, master->budget);
    master->work += master->solution.work;
    if (!master->solution.is_optimal)
        return budget_is_spent(master->budget) ? UNFINISHED : STUCK;
    Pool fresh = {0};
    const double bound = price_groups(master, &fresh);
    const bool is_held = leans_on_box(master),
               is_cut_short = isinf(bound) || budget_is_spent(master->budget);
    const bool has_risen = bound > master->height || (fresh.count == 0 && !is_cut_short);
    if (has_risen) {
        master->height = bound;
        COPY(node->duals, master->duals, master->dual_count);
    }
    const bool is_relaxed =
        (fresh.count == 0 && !is_held) || is_near_enough(master, fmax(node->bound, bound));
    const Verdict verdict = node->bound >= master->cutoff  ? CUT_OFF
                            : is_cut_short                 ? UNFINISHED
                            : is_relaxed                   ? RELAXED
                            : master->reach > WIDEST_REACH ? STUCK
                                                           : UNFINISHED;
    if (verdict == UNFINISHED && has_risen && node->pool.count > 2 * kept_groups(master))
        thin_pool(master, kept_groups(master), NULL);
    for (size_t g = 0; verdict == UNFINISHED && g < fresh.count; g++) {
        add_candidate(&node->pool, candidate_at(&fresh, g));
        add_to_program(master, candidate_at(&fresh, g));
    }
    master->reach *= is_held && fresh.count == 0 ? 2 : 1;
    pool_free(&fresh);
    return verdict;
}

static void read_solution(Master *master, Relaxation *relaxation)
{
    const Pool *pool = &master->node->pool;
    relaxation->objective = master->solution.objective / master->scale;
    relaxation->shares = NEW(double, pool->count);
    relaxation->counts =
        CLONE(master->solution.values + 2 * master->dual_count, master->problem->kinds);
    thin_pool(master, kept_groups(master), relaxation->shares);
    for (size_t g = 0; g < pool->count; g++)
        relaxation->counts[candidate_at(pool, g).kind] += relaxation->shares[g];
}

Relaxation relax(const Partitioning *problem, Subproblem *node, double cutoff, double most_work,
                 const Budget *budget)
{
    const size_t dual_count = problem->rows + node->cuts.count;
    Master master = {.problem = problem,
                     .node = node,
                     .budget = budget,
                     .dual_count = dual_count,
                     .is_in_cut = members_of_cuts(&node->cuts, problem->rows),
                     .cutoff = cutoff,
                     .scale = SCALED_CUTOFF / cutoff,
                     .most_work = most_work,
                     .reach = FIRST_REACH,
                     .height = -INFINITY,
                     .duals = NEW(double, dual_count),
                     .kind_duals = NEW(double, problem->kinds),
                     .factors = NEW(double, dual_count + 1),
                     .rows = NEW(uint32_t, dual_count + 1)};
    build_program(&master);
    Relaxation relaxation = {0};
    do
        relaxation.verdict = take_step(&master);
    while (relaxation.verdict == UNFINISHED && master.work < most_work && !budget_is_spent(budget));
    if (relaxation.verdict == RELAXED)
        read_solution(&master, &relaxation);
    relaxation.work = master.work;
    simplex_free(master.simplex);
    FREE_ALL(master.duals, master.kind_duals, master.is_in_cut, master.factors, master.rows);
    return relaxation;
}
