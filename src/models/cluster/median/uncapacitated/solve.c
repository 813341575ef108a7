#include "solve.h"

#include "interchange.h"
#include "lagrangian.h"
#include "models/cluster/median/scale.h"
#include "models/cluster/median/tree.h"

#include <math.h>

enum { MOST_ROUNDS = 150, ROUNDS_PER_START = 3 };
// So many new starts must agree, and one more for each so many groups.
enum { SIGHTINGS = 2, GROUPS_PER_SIGHTING = 10 };

// In a turn, new starts get this share of the work that the bound has taken, and so much for each
// group; one start gets the last for each group.
static const double START_SHARE = 0.5, WORK_PER_GROUP = 1e4, START_WORK = 3e3;
static const double PATIENT_WORK = 4e7, NEAR_GAP = 3e-4;
// A plan within this factor of the best is tried with all centres.
static const double PROMISING = 1.001;
// The tree's work in a turn, and for each of the first groups. It is planted once that is enough
// for so many passes over its arcs, which lead from a row to the centres of a few groups.
static const double TREE_WORK = 1.5e7, TREE_WORK_PER_GROUP = 5e5, FIRST_GROUPS = 150;
static const double FEWEST_PASSES = 300, GROUPS_IN_REACH = 4, MOST_ARCS = 2e7;

typedef struct {
    const Problem *problem;
    const Budget *budget;
    Rng *rng;
    Plan *best;
    size_t sightings; // new starts that have led to a plan as good
    Swaps swaps;
    Shortlist *shortlist;
    Proof proof; // all zeros until the tree is worth planting
} Search;

static double bound_of(const Search *search)
{
    const double scale = search->swaps.table->scale;
    if (is_outscaled(search->problem, search->best, scale))
        return NAN;
    const double cutoff = cutoff_below(search->problem, scale, search->best->objective);
    return fmax(unscaled_bound(search->problem, scale, fmin(search->shortlist->bound, cutoff)),
                search->proof.bound);
}

static bool is_over(const Search *search)
{
    const double bound = bound_of(search);
    return isnan(bound) || gap_is_closed(search->best->objective, bound) ||
           budget_is_spent(search->budget);
}

static void report(Search *search)
{
    if (offer_plan(&search->swaps, search->best))
        search->sightings = 0;
    show_progress_of(search->budget, search->best->objective,
                     search->shortlist ? bound_of(search) : NAN);
}

static void open_best(Search *search)
{
    size_t *centers = NEW(size_t, search->problem->k), count = 0;
    for (size_t g = 0; g < search->problem->k; g++)
        if (search->best->centers[g] != NONE)
            centers[count++] = search->best->centers[g];
    open_centers(&search->swaps, (Centers){centers, count});
    free(centers);
}

static void descend_among_all(Search *search)
{
    const size_t count = search->swaps.table->centers;
    size_t *all = new_sequence(count);
    rng_shuffle(search->rng, all, count);
    open_best(search);
    interchange_descend(&search->swaps, (Centers){all, count}, search->budget);
    report(search);
    free(all);
}

// The best plans keep close to the relaxed ones, so most of the work goes to the core.
static void improve(Search *search, double work)
{
    const Shortlist *shortlist = search->shortlist;
    const Centers core = {shortlist->centers, shortlist->core_count};
    interchange_descend(&search->swaps, core, search->budget);
    shake(&search->swaps, core, work, search->rng, search->budget);
    if (search->swaps.value < search->swaps.table->scale * search->best->objective * PROMISING)
        interchange_descend(&search->swaps, (Centers){shortlist->centers, shortlist->count},
                            search->budget);
    report(search);
}

static void start_anew(Search *search, double work)
{
    size_t *centers = NEW(size_t, search->problem->k);
    open_centers(&search->swaps,
                 (Centers){centers, draw_centers(search->shortlist, search->rng, centers)});
    improve(search, work);
    search->sightings +=
        search->swaps.value <= search->swaps.table->scale * search->best->objective;
    free(centers);
}

// Without a limit, the search ends once new starts agree, unless a proof is near; or when that
// takes too long.
static bool wants_turn(const Search *search)
{
    const Budget *budget = search->budget;
    const size_t wanted = SIGHTINGS + search->shortlist->chosen_count / GROUPS_PER_SIGHTING;
    const bool is_near = bound_of(search) >= search->best->objective * (1 - NEAR_GAP);
    return budget_is_timed(budget) ||
           (budget->is_exact && (!search->proof.best || can_branch(&search->proof))) ||
           ((search->sightings < wanted || is_near) &&
            search->swaps.work < budget->effort * PATIENT_WORK);
}

static void grow_tree(Search *search, double work)
{
    const Shortlist *shortlist = search->shortlist;
    const double pairs = (double)shortlist->count * (double)search->problem->rows;
    const double arcs = pairs / fmax((double)shortlist->chosen_count / GROUPS_IN_REACH, 1);
    if (!search->proof.best && FEWEST_PASSES * arcs + 10 * pairs <= work) {
        const Headstart headstart = {{shortlist->centers, shortlist->count},
                                     shortlist->prices,
                                     shortlist->paces,
                                     shortlist->table->scale};
        begin_median_proof(&search->proof, search->problem, search->best, MOST_ARCS, &headstart,
                           search->budget);
    }
    if (search->proof.best)
        branch_and_bound(&search->proof, work);
}

// New starts, the best plan and the tree take turns, which grow.
static void take_turns(Search *search)
{
    const Budget *budget = search->budget;
    const double groups = (double)search->shortlist->chosen_count;
    const double ascent_work = search->shortlist->work;
    for (int turn = 0; !is_over(search); turn++) {
        const double scale = scalbn(budget->effort, turn);
        const double work = scale * (START_SHARE * ascent_work + WORK_PER_GROUP * groups),
                     end = search->swaps.work + work;
        while (search->swaps.work < end && !is_over(search))
            start_anew(search, fmin(START_WORK * groups * sqrt(scale), work));
        open_best(search);
        improve(search, work / 2);
        shorten(search->shortlist, search->best->objective, budget);
        if (!is_over(search))
            grow_tree(search, scale *
                                  (TREE_WORK + TREE_WORK_PER_GROUP * fmin(groups, FIRST_GROUPS)) *
                                  (budget->is_exact ? 10 : 1));
        if (!wants_turn(search))
            return;
    }
}

double search_unlimited(const Problem *problem, Rng *rng, const Budget *budget, Plan *best)
{
    if (best->objective == 0)
        return 0;
    const CostTable table = new_cost_table(problem, best, rng, budget);
    Search search = {problem, budget, rng, best, .swaps = new_swaps(&table)};
    if (table.costs)
        descend_among_all(&search);
    double bound = NAN;
    if (!is_outscaled(problem, best, table.scale) && !budget_is_spent(budget)) {
        search.shortlist = new_shortlist(&table, best, budget->threads);
        for (size_t round = 1; round <= MOST_ROUNDS && !is_over(&search) &&
                               shorten(search.shortlist, best->objective, budget);
             round++)
            if (round % ROUNDS_PER_START == 0)
                start_anew(&search, 0);
        take_turns(&search);
        bound = bound_of(&search);
        shortlist_free(search.shortlist);
    }
    median_proof_free(&search.proof);
    swaps_free(&search.swaps);
    cost_table_free(&table);
    return bound;
}
