#include "solve.h"

#include "interchange.h"
#include "lagrangian.h"
#include "methods/turns.h"
#include "models/cluster/median/scale.h"
#include "models/cluster/median/tree.h"

#include <math.h>

#include "parameters.h"

typedef struct {
    const Instance *instance;
    const Budget *budget;
    Rng *rng;
    Plan *best;
    size_t agreements;          // new starts that have led to a plan as good
    double ascent_work, groups; // of the bound, when the turns began
    Interchange interchange;
    CoreLagrangian *lagrangian;
    Proof proof; // all zeros until the tree is worth planting
} Search;

static Bound bound_of(const Search *search)
{
    const double scale = search->interchange.table->scale;
    if (is_outscaled(search->instance, search->best, scale))
        return NO_BOUND;
    Bound bound = search->proof.bound;
    bound.root = search->lagrangian->root_bound / scale;
    add_scaled_bound(&bound, search->instance, scale, search->lagrangian->bound,
                     cutoff_below(search->instance, scale, search->best->objective));
    return bound;
}

static bool is_done(const void *context)
{
    const Search *search = context;
    const double bound = bound_of(search).value;
    return isnan(bound) || gap_is_closed(search->best->objective, bound);
}

static bool is_over(const Search *search)
{
    return is_done(search) || budget_is_spent(search->budget);
}

static void report(Search *search)
{
    if (offer_plan(&search->interchange, search->best))
        search->agreements = 0;
    show_progress_of(search->budget, search->best->objective,
                     search->lagrangian ? bound_of(search).value : NAN);
}

static void open_best(Search *search)
{
    size_t *centers = NEW(size_t, search->instance->k), count = 0;
    for (size_t g = 0; g < search->instance->k; g++)
        if (search->best->centers[g] != NONE)
            centers[count++] = search->best->centers[g];
    open_centers(&search->interchange, (Centers){centers, count});
    free(centers);
}

static void descend_among_all(Search *search)
{
    const size_t count = search->interchange.table->centers;
    size_t *all = new_sequence(count);
    rng_shuffle(search->rng, all, count);
    open_best(search);
    interchange_descend(&search->interchange, (Centers){all, count}, search->budget);
    report(search);
    free(all);
}

// The best plans keep close to the relaxed ones, so most of the work goes to the core.
static void improve(Search *search, double work)
{
    const CoreLagrangian *lagrangian = search->lagrangian;
    const Centers core = {lagrangian->centers, lagrangian->core_count};
    interchange_descend(&search->interchange, core, search->budget);
    shake_centers(&search->interchange, core, work, search->rng, search->budget);
    if (search->interchange.value <
        search->interchange.table->scale * search->best->objective * PROMISING)
        interchange_descend(&search->interchange, (Centers){lagrangian->centers, lagrangian->count},
                            search->budget);
    report(search);
}

static void start_anew(Search *search, double work)
{
    size_t *centers = NEW(size_t, search->instance->k);
    open_centers(&search->interchange,
                 (Centers){centers, draw_centers(search->lagrangian, search->rng, centers)});
    improve(search, work);
    search->agreements +=
        search->interchange.value <= search->interchange.table->scale * search->best->objective;
    free(centers);
}

static bool is_promising(const void *context)
{
    const Search *search = context;
    const size_t wanted = AGREEMENTS + search->lagrangian->chosen_count / GROUPS_PER_AGREEMENT;
    const bool is_near = bound_of(search).value >= search->best->objective * (1 - NEAR_GAP);
    return (search->agreements < wanted || is_near) &&
           search->interchange.work < search->budget->effort * PATIENT_WORK;
}

static bool can_prove(const void *context)
{
    const Proof *proof = &((const Search *)context)->proof;
    return !proof->best || can_branch(proof);
}

static void tree_turn(void *context, double size)
{
    Search *search = context;
    const double work = size * search->budget->effort *
                        (TREE_WORK + TREE_WORK_PER_GROUP * fmin(search->groups, FIRST_GROUPS)) *
                        (search->budget->is_exact ? EXACT_FACTOR : 1);
    const CoreLagrangian *lagrangian = search->lagrangian;
    const double pairs = (double)lagrangian->count * (double)search->instance->rows;
    const double arcs = pairs / fmax((double)lagrangian->chosen_count / GROUPS_IN_REACH, 1);
    if (!search->proof.best && FEWEST_PASSES * arcs + LAYING_WORK * pairs <= work) {
        const WarmStart warm_start = {{lagrangian->centers, lagrangian->count},
                                      lagrangian->duals,
                                      lagrangian->step_scales,
                                      lagrangian->table->scale};
        begin_median_proof(&search->proof, search->instance, search->best, MOST_ARCS, &warm_start,
                           search->budget);
    }
    if (search->proof.best)
        branch_and_bound(&search->proof, work);
}

// New starts, the best plan, and one more round for the bound.
static void search_turn(void *context, double size)
{
    Search *search = context;
    const double scale = size * search->budget->effort;
    const double work =
                     scale * (START_SHARE * search->ascent_work + WORK_PER_GROUP * search->groups),
                 end = search->interchange.work + work;
    while (search->interchange.work < end && !is_over(search))
        start_anew(search, fmin(START_WORK * search->groups * sqrt(scale), work));
    open_best(search);
    improve(search, work / 2);
    raise_core_bound(search->lagrangian, search->best->objective, search->budget);
}

Bound solve_uncapacitated(const Instance *instance, Rng *rng, const Budget *budget, Plan *best)
{
    if (best->objective == 0)
        return (Bound){0};
    const CostTable table = new_cost_table(instance, best, rng, budget);
    Search search = {instance, budget, rng, best, .interchange = new_interchange(&table)};
    if (table.costs)
        descend_among_all(&search);
    Bound bound = NO_BOUND;
    if (!is_outscaled(instance, best, table.scale) && !budget_is_spent(budget)) {
        search.lagrangian = new_core_lagrangian(&table, best, budget->threads);
        for (size_t round = 1; round <= MOST_ROUNDS && !is_over(&search) &&
                               raise_core_bound(search.lagrangian, best->objective, budget);
             round++)
            if (round % ROUNDS_PER_START == 0)
                start_anew(&search, 0);
        search.ascent_work = search.lagrangian->work;
        search.groups = (double)search.lagrangian->chosen_count;
        take_turns(&(Turns){.context = &search,
                            .first_size = 1,
                            .growth = 2,
                            .usual_limit = 2,
                            .search = search_turn,
                            .prove = tree_turn,
                            .is_done = is_done,
                            .can_prove = can_prove,
                            .is_promising = is_promising},
                   budget);
        bound = bound_of(&search);
        core_lagrangian_free(search.lagrangian);
    }
    median_proof_free(&search.proof);
    interchange_free(&search.interchange);
    cost_table_free(&table);
    return bound;
}
