#include "master.h"

#include "memory.h"
#include "simplex.h"
#include "sort.h"

#include <math.h>

// For each row the program keeps so many groups, and is thinned when it has twice that.
enum { GROUPS_PER_ROW = 3, SPARE_GROUPS = 60 };

static const double SCALED_CUTOFF = 1e5, NO_SHARE = 1e-7;
// Pricing may leave this share of the cutoff in doubt.
static const double PRECISION = 2e-8;
// The box reaches this share of a row's price to each side.
static const double FIRST_REACH = 0.03, WIDEST_REACH = 1e4;
// Branching is as good once the bound is this share of the gap from the relaxation.
static const double TAIL = 0.1;

// Its columns: two for each row, which let it be in fewer or more groups at the edges of the box;
// an empty group of each kind; and the pool.
typedef struct {
    const Partitioning *problem;
    Subproblem *node;
    const Budget *budget;
    Simplex *simplex;
    Solution solution;
    double cutoff, scale, work;
    double reach, height; // the box's size, and the bound at its middle
    double *prices, *bonuses, *ones;
    uint32_t *rows;
} Master;

static size_t first_group(const Master *master)
{
    return 2 * master->problem->rows + master->problem->kinds;
}

static void add_to_program(Master *master, Candidate group)
{
    COPY(master->rows, group.rows, group.count);
    master->rows[group.count] = (uint32_t)(master->problem->rows + group.kind);
    add_column(master->simplex, master->scale * group.cost, master->rows, master->ones,
               group.count + 1);
}

static void build_program(Master *master)
{
    const size_t rows = master->problem->rows, kinds = master->problem->kinds;
    const Subproblem *node = master->node;
    double *lows = NEW(double, rows + kinds), *highs = NEW(double, rows + kinds);
    for (size_t row = 0; row < rows + kinds; row++) {
        master->ones[row] = 1;
        lows[row] = row < rows                       ? 1
                    : node->quotas[row - rows].least ? (double)node->quotas[row - rows].least
                                                     : -INFINITY;
        highs[row] = row < rows ? 1 : (double)node->quotas[row - rows].most;
    }
    master->simplex = new_simplex(rows + kinds, lows, highs);
    for (size_t edge = 0; edge < 2 * rows; edge++)
        add_column(master->simplex, 0, &(uint32_t){(uint32_t)(edge / 2)},
                   &(double){edge % 2 ? -1 : 1}, 1);
    for (size_t kind = 0; kind < kinds; kind++)
        add_to_program(master, (Candidate){&(uint32_t){0}, 0, kind, node->quotas[kind].fee});
    for (size_t g = 0; g < node->pool.count; g++)
        add_to_program(master, candidate_at(&node->pool, g));
    free(lows);
    free(highs);
}

static void set_box(Master *master)
{
    const size_t rows = master->problem->rows;
    const double *middle = master->node->prices;
    for (size_t row = 0; row < rows; row++) {
        const double reach =
            master->reach * (fabs(middle[row]) + master->cutoff / (double)rows) / 2;
        set_cost(master->simplex, 2 * row, master->scale * (reach + middle[row]));
        set_cost(master->simplex, 2 * row + 1, master->scale * (reach - middle[row]));
    }
}

static bool leans_on_box(const Master *master)
{
    for (size_t edge = 0; edge < 2 * master->problem->rows; edge++)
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
    for (size_t row = 0; row < rows; row++)
        bound += master->prices[row] = master->solution.duals[row] / master->scale;
    for (size_t kind = 0; kind < master->problem->kinds; kind++) {
        const Quota *quota = &master->node->quotas[kind];
        const double bonus = fmin(master->solution.duals[rows + kind] / master->scale, quota->fee);
        master->bonuses[kind] = quota->most ? bonus : -INFINITY;
        bound += bonus * (double)(bonus > 0 ? quota->least : quota->most);
        *groups += (double)quota->most;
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

// Leaves only the groups that the program lacks. The box moves to prices that give a better bound.
static Pool price_groups(Master *master, bool *has_risen)
{
    Subproblem *node = master->node;
    double groups = 0, bound = read_duals(master, &groups);
    Pricing pricing = {.prices = master->prices,
                       .bonuses = master->bonuses,
                       .rules = &node->rules,
                       .tolerance = PRECISION * master->cutoff / fmax(groups, 1),
                       .budget = master->budget};
    const double gain = groups > 0 ? master->problem->price(master->problem->context, &pricing) : 0;
    bound -= groups * fmax(gain, 0);
    master->work += pricing.work;
    *has_risen = bound > master->height;
    if (*has_risen) {
        master->height = bound;
        node->bound = fmax(node->bound, bound);
        COPY(node->prices, master->prices, master->problem->rows);
    }
    Pool fresh = {0};
    for (size_t g = 0; g < pricing.found.count; g++) {
        const Candidate group = candidate_at(&pricing.found, g);
        if (!has_candidate(&node->pool, group) && !has_candidate(&fresh, group))
            add_candidate(&fresh, group);
    }
    pool_free(&pricing.found);
    return fresh;
}

static bool is_fractional(const Master *master)
{
    for (size_t g = 0; g < master->node->pool.count; g++)
        if (!is_whole(master->solution.values[first_group(master) + g]))
            return true;
    return false;
}

static Verdict take_step(Master *master)
{
    Subproblem *node = master->node;
    set_box(master);
    master->solution = solve_simplex(master->simplex, master->budget);
    master->work += master->solution.work;
    if (!master->solution.is_optimal)
        return budget_is_spent(master->budget) ? UNFINISHED : STUCK;
    const double objective = master->solution.objective / master->scale;
    const bool is_held = leans_on_box(master);
    bool has_risen = false;
    Pool fresh = price_groups(master, &has_risen);
    const bool is_spent = budget_is_spent(master->budget);
    const bool is_near =
        objective - node->bound < TAIL * (master->cutoff - objective) && is_fractional(master);
    const Verdict verdict = node->bound >= master->cutoff               ? CUT_OFF
                            : is_spent                                  ? UNFINISHED
                            : !is_held && (fresh.count == 0 || is_near) ? RELAXED
                            : master->reach > WIDEST_REACH              ? STUCK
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
        CLONE(master->solution.values + 2 * master->problem->rows, master->problem->kinds);
    thin_pool(master, kept_groups(master), relaxation->shares);
    for (size_t g = 0; g < pool->count; g++)
        relaxation->counts[candidate_at(pool, g).kind] += relaxation->shares[g];
}

Relaxation relax(const Partitioning *problem, Subproblem *node, double cutoff, double most_work,
                 const Budget *budget)
{
    Master master = {.problem = problem,
                     .node = node,
                     .budget = budget,
                     .cutoff = cutoff,
                     .scale = SCALED_CUTOFF / cutoff,
                     .reach = FIRST_REACH,
                     .height = -INFINITY,
                     .prices = NEW(double, problem->rows),
                     .bonuses = NEW(double, problem->kinds),
                     .ones = NEW(double, problem->rows + problem->kinds),
                     .rows = NEW(uint32_t, problem->rows + 1)};
    build_program(&master);
    Relaxation relaxation = {0};
    do
        relaxation.verdict = take_step(&master);
    while (relaxation.verdict == UNFINISHED && master.work < most_work && !budget_is_spent(budget));
    if (relaxation.verdict == RELAXED)
        read_solution(&master, &relaxation);
    relaxation.work = master.work;
    simplex_free(master.simplex);
    free(master.prices);
    free(master.bonuses);
    free(master.ones);
    free(master.rows);
    return relaxation;
}
