#include "solve.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "base/sort.h"
#include "methods/turns.h"
#include "models/cluster/covering/annealing.h"
#include "models/cluster/covering/lagrangian.h"
#include "models/cluster/covering/program.h"
#include "models/cluster/covering/weighting.h"
#include "models/cluster/parameters.h"
#include "models/rules/instance.h"
#include "parameters.h"
#include "posed.h"

typedef struct {
    const Budget *budget;
    Rng *rng;
    double work;
    PosedCover posed;
    Selection best, elite[ELITE];
    size_t searches; // so far
    CoverDuals duals;
    Bound bound;
} Strategy;

// A selection under this is better by enough to matter.
static double cutoff_of(const Strategy *strategy)
{
    const double value = strategy->best.value;
    return value - fmax(2 * PROVEN_GAP * fabs(value - strategy->posed.baseline),
                        0.99 * strategy->posed.grain);
}

static bool is_done(const void *context)
{
    const Strategy *strategy = context;
    return strategy->bound.value >= cutoff_of(strategy);
}

static void mark_centers(const Selection *selection, bool *is_marked)
{
    for (size_t c = 0; c < selection->centers.count; c++)
        is_marked[selection->centers.items[c]] = true;
}

static bool *core_centers(const Strategy *strategy)
{
    const size_t count = strategy->posed.coverage.rows_of.count,
                 wanted = MIN(count, CORE_PER_CENTER * strategy->best.centers.count + count / 8);
    Ranked *order = NEW(Ranked, count);
    bool *is_core = NEW(bool, count);
    for (size_t c = 0; c < count; c++)
        order[c] = (Ranked){strategy->duals.excesses[c], c};
    select_least(order, count, wanted);
    for (size_t c = 0; c < wanted; c++)
        is_core[order[c].index] = true;
    mark_centers(&strategy->best, is_core);
    free(order);
    return is_core;
}

typedef struct {
    const Strategy *strategy;
    CoverProblem problems[2]; // on the core, and on all centres
    double work;
    Rng *rngs;
    Selection *found;
} Turn;

// For the fewest centres that cover all: each cover loses one, and the walker mends the rest.
static Selection shed_centers(const Turn *turn, Rng rng)
{
    const CoverProblem *problem = &turn->problems[1];
    Walker walker =
        new_walker(turn->strategy->best.centers, problem->coverage->centers_of.count, rng);
    Selection best = {0};
    for (double work = turn->work;
         work > 0 && walker.centers.count > 1 &&
         !(best.centers.items &&
           best.value < turn->strategy->bound.value + turn->strategy->posed.grain);) {
        walker.centers.items[rng_below(&walker.rng, walker.centers.count)] =
            walker.centers.items[walker.centers.count - 1];
        walker.centers.count--;
        if (!walk_to_cover(&walker, problem->coverage, &work, turn->strategy->budget))
            break;
        Selection found = value_selection(problem, walker.centers);
        keep_better_selection(&best, &found);
    }
    walker_free(&walker);
    return best;
}

static void run_search(void *context, size_t number, size_t end)
{
    (void)end;
    const Turn *turn = context;
    const Strategy *strategy = turn->strategy;
    Rng rng = turn->rngs[number];
    const CoverSchedule schedule = {LEAST_HEAT + (GREATEST_HEAT - LEAST_HEAT) * rng_unit(&rng),
                                    turn->work};
    turn->found[number] = strategy->posed.is_unicost_set_cover
                              ? shed_centers(turn, rng)
                              : anneal_cover(&turn->problems[number % 2], &strategy->best, schedule,
                                             &rng, strategy->budget);
}

static size_t pairs_of(const Coverage *coverage, const bool *has_center)
{
    size_t pairs = 0;
    for (size_t c = 0; c < coverage->rows_of.count; c++)
        pairs += has_center[c] ? length_of_list(&coverage->rows_of, c) : 0;
    return pairs;
}

// Returns the bound among these centres.
static double ask_cbc(Strategy *strategy, const bool *has_center, double nodes,
                      double share_of_time)
{
    const Budget share = budget_share(strategy->budget, share_of_time);
    Selection found;
    const double bound = solve_cover_exactly(&strategy->posed.problem, has_center,
                                             cutoff_of(strategy), nodes, &share, &found);
    keep_better_selection(&strategy->best, &found);
    return bound;
}

// Selections that are each best in some area make a better one together.
static void recombine(Strategy *strategy)
{
    bool *is_elite = NEW(bool, strategy->posed.coverage.rows_of.count);
    for (size_t e = 0; e < ELITE; e++)
        mark_centers(&strategy->elite[e], is_elite);
    mark_centers(&strategy->best, is_elite);
    if (pairs_of(&strategy->posed.coverage, is_elite) <=
        (budget_is_timed(strategy->budget) ? MOST_ELITE_PAIRS : MOST_USUAL_ELITE_PAIRS))
        ask_cbc(strategy, is_elite, ELITE_NODES, 0.2);
    free(is_elite);
}

static void search_turn(void *context, double share)
{
    Strategy *strategy = context;
    const size_t count =
        budget_is_timed(strategy->budget) ? strategy->budget->threads : USUAL_SEARCHES;
    bool *is_core = core_centers(strategy);
    const Coverage core = narrow_coverage(&strategy->posed.coverage, INFINITY, NULL, is_core);
    Turn turn = {strategy,
                 {strategy->posed.problem, strategy->posed.problem},
                 fmin(share, LONGEST_TURN) * strategy->work,
                 NEW(Rng, count),
                 NEW(Selection, count)};
    turn.problems[0].coverage = &core;
    for (size_t s = 0; s < count; s++)
        turn.rngs[s] = rng_fork(strategy->rng);
    parallel_for(count, 1, strategy->budget->threads, run_search, &turn);
    for (Selection *found = turn.found; found < turn.found + count; found++) {
        Selection *elite = &strategy->elite[strategy->searches++ % ELITE];
        free(elite->centers.items);
        *elite =
            (Selection){{CLONE(found->centers.items, found->centers.count), found->centers.count},
                        found->value};
        keep_better_selection(&strategy->best, found);
    }
    if (share >= LAST_BOUND_TURN / 2 && !strategy->posed.is_unicost_set_cover &&
        !is_done(strategy) && !budget_is_spent(strategy->budget))
        recombine(strategy);
    coverage_free(&core);
    FREE_ALL(is_core, turn.rngs, turn.found);
}

static bool can_prove(const void *context)
{
    return ((const Strategy *)context)->posed.has_all_centers;
}

static void proof_turn(void *context, double share)
{
    Strategy *strategy = context;
    const Coverage *coverage = &strategy->posed.coverage;
    const CoverDuals *duals = &strategy->duals;
    if (share < LAST_BOUND_TURN)
        raise_cover_bound(&strategy->posed.problem, &strategy->duals,
                          (CoverAim){cutoff_of(strategy), false},
                          BOUND_PART * share * strategy->work, strategy->budget);
    if (!can_prove(strategy) && share < LAST_BOUND_TURN && 2 * share >= LAST_BOUND_TURN)
        add_root_bound(&strategy->bound,
                       bound_for_all_centers(&strategy->posed, duals->duals, strategy->budget));
    if (!can_prove(strategy))
        return;
    add_root_bound(&strategy->bound, duals->bound);
    bool *is_possible = NEW(bool, coverage->rows_of.count);
    for (size_t c = 0; c < coverage->rows_of.count; c++)
        is_possible[c] = duals->bound + duals->excesses[c] < cutoff_of(strategy);
    if (strategy->searches > 0 && !is_done(strategy) &&
        (strategy->budget->is_exact || pairs_of(coverage, is_possible) <= MOST_USUAL_PROOF_PAIRS)) {
        const double cutoff = cutoff_of(strategy),
                     open = ask_cbc(strategy, is_possible,
                                    share * PROOF_NODES *
                                        (strategy->budget->is_exact ? EXACT_NODES_FACTOR
                                                                    : strategy->budget->effort),
                                    0.5);
        add_tree_bound(&strategy->bound, open, cutoff);
    }
    free(is_possible);
}

static void run_strategy(Strategy *strategy)
{
    take_turns(&(Turns){.context = strategy,
                        .first_size = FIRST_TURN,
                        .growth = 2,
                        .usual_limit = TURN_LIMIT,
                        .search = search_turn,
                        .prove = proof_turn,
                        .proves_first = true,
                        .is_done = is_done,
                        .can_prove = can_prove},
               strategy->budget);
    for (size_t e = 0; e < ELITE; e++)
        free(strategy->elite[e].centers.items);
    cover_duals_free(&strategy->duals);
}

Bound solve_cover(const Instance *instance, Rng *rng, const Budget *budget, Plan *best)
{
    Strategy strategy = {
        .budget = budget, .rng = rng, .work = covering_work(instance, budget), .bound = {0}};
    const Subset start = pose_cover(
        &strategy.posed, instance, best,
        CLAMP(PAIRS_PER_SECOND * (budget->deadline - clock_seconds()), FEW_PAIRS, MOST_PAIRS));
    const PosedCover *posed = &strategy.posed;
    strategy.best = select_greedily(&posed->problem, (Subset){0});
    Selection resumed = start.count ? select_greedily(&posed->problem, start) : (Selection){0};
    keep_better_selection(&strategy.best, &resumed);
    if (isfinite(strategy.best.value))
        run_strategy(&strategy);
    else
        strategy.bound = (Bound){.value = INFINITY, .root = NAN, .is_exhausted = true};
    if (posed->grain > 0)
        strategy.bound.value = posed->grain * ceil(strategy.bound.value / posed->grain - 1e-3);
    plan_free(best);
    *best = plan_of_selection(posed, &strategy.best);
    posed_cover_free(posed);
    FREE_ALL(start.items, strategy.best.centers.items);
    return strategy.bound;
}

void write_cover_program(const Instance *instance, Model *program)
{
    PosedCover posed;
    require_model_memory((double)(instance->rows + center_count(instance)),
                         rows_per_center(instance, instance->rules->max_distance) *
                             (double)center_count(instance),
                         "take fewer rows");
    free(pose_cover(&posed, instance, &(Plan){0}, INFINITY).items);
    write_covering_program(&posed.problem, program);
    posed_cover_free(&posed);
}
