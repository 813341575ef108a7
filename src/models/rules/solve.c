#include "solve.h"

#include "adoption.h"
#include "base/memory.h"
#include "enumeration.h"
#include "integer_proof.h"
#include "methods/turns.h"
#include "models/rules/search/search.h"
#include "parameters.h"
#include "program.h"

typedef struct {
    const RuledProblem *problem;
    const Budget *budget;
    Rng rng;
    double work;
    RuledPlan best;
    SearchHistory history;
    double least_out; // no valid plan leaves out less
    double relaxed_bound;
    bool is_relaxation_proven;
    // For plans that leave out no more than this; infinite while no plan is valid.
    double bounded_out;
    Bound bound;
    void *prover;    // its state, if it has begun
    bool has_prover; // that may still gain
} Strategy;

static bool is_out_proven(const Strategy *strategy)
{
    return strategy->best.score.out <= strategy->least_out + SAME_WORTH;
}

static bool is_cost_proven(const Strategy *strategy)
{
    const double baseline = strategy->problem->model->baseline;
    return strategy->bound.is_exhausted ||
           (is_valid_plan(&strategy->best) &&
            gap_is_closed(strategy->best.score.cost - baseline, strategy->bound.value - baseline));
}

// Such a plan is only the nearest try.
static bool leaves_out_too_much(const Strategy *strategy)
{
    return strategy->problem->rules->leaving == OUT_UP_TO_SHARE && strategy->best.score.out > 0;
}

static bool is_done(const void *context)
{
    const Strategy *strategy = context;
    if (is_valid_plan(&strategy->best) && leaves_out_too_much(strategy))
        return is_out_proven(strategy);
    return is_cost_proven(strategy) && (!is_valid_plan(&strategy->best) || is_out_proven(strategy));
}

static void end_prover(Strategy *strategy)
{
    if (strategy->prover)
        strategy->problem->model->prover->end(strategy->prover);
    strategy->prover = NULL;
}

// Once there is a valid plan, or one that leaves out less, the proof begins again.
static void update_bound(Strategy *strategy)
{
    const RuledProblem *problem = strategy->problem;
    const double out = is_valid_plan(&strategy->best) ? strategy->best.score.out : INFINITY;
    if (out != strategy->bounded_out && !(fabs(out - strategy->bounded_out) <= SAME_WORTH)) {
        end_prover(strategy);
        strategy->bounded_out = out;
        strategy->bound = NO_BOUND;
        strategy->has_prover = problem->model->prover != NULL;
    }
    const double moves = problem->rules->move_cost * least_moves(problem);
    if (!problem->model->may_be_negative)
        add_root_bound(&strategy->bound, moves);
    if (weighs_what_is_out(problem->rules) && out > 0)
        return;
    add_root_bound(&strategy->bound, strategy->relaxed_bound + moves);
    strategy->bound.is_exhausted |= strategy->relaxed_bound == INFINITY;
}

static void search(Strategy *strategy, double work, RuledPlan *plan)
{
    const double bound = strategy->bound.is_exhausted ? INFINITY
                         : isnan(strategy->bound.value)
                             ? -INFINITY
                             : strategy->bound.value +
                                   5 * proven_gap(strategy->problem->model, strategy->bound.value);
    search_with_rules(strategy->problem, work, (Score){0, strategy->least_out, bound},
                      &strategy->history, &strategy->rng, strategy->budget, plan);
}

// A seed is near a good plan, but may break more rules than a plan that is dealt at random. So it
// is not compared until its repair has ended.
static void try_seed(Strategy *strategy, const Seed *seed)
{
    RuledPlan plan = adopt_seed(strategy->problem, seed, &strategy->rng);
    for (size_t round = 0; round < SEED_ROUNDS && !is_done(strategy); round++) {
        const double excess = plan.score.excess;
        search(strategy, SEED_SHARE * strategy->work, &plan);
        if (is_valid_plan(&plan) || plan.score.excess >= excess)
            break;
    }
    keep_better_plan(&strategy->best, &plan);
    update_bound(strategy);
}

static void enumerate(Strategy *strategy, double work)
{
    const bool has_seen_all =
        enumerate_plans(strategy->problem, work, strategy->budget, &strategy->best);
    update_bound(strategy);
    if (!has_seen_all)
        return;
    strategy->least_out = strategy->best.score.out;
    add_tree_bound(&strategy->bound, INFINITY,
                   is_valid_plan(&strategy->best) ? strategy->best.score.cost : INFINITY);
}

static void relax(Strategy *strategy, double effort)
{
    const double part =
        strategy->problem->model->relaxes_little ? MAIN_RELAXATION_SHARE : RELAXATION_SHARE;
    Budget share = budget_share(strategy->budget, part);
    share.effort = effort * (part / RELAXATION_SHARE) * strategy->budget->effort;
    share.is_exact = false;
    share.progress = NULL;
    const RelaxedAnswer answer = strategy->problem->model->relax(strategy->problem, &share);
    strategy->relaxed_bound = fmax(strategy->relaxed_bound, answer.bound);
    strategy->is_relaxation_proven = answer.is_proven || isnan(answer.bound);
    update_bound(strategy);
    for (const Seed *seed = answer.seeds; seed < answer.seeds + LENGTH(answer.seeds); seed++) {
        if (seed->group_of)
            try_seed(strategy, seed);
        FREE_ALL(seed->group_of, seed->centers);
    }
}

// Under tight rules, a small problem has basins that no annealing of the best plan leaves.
static void restart(Strategy *strategy)
{
    const SearchHistory history = strategy->history;
    Budget hasty = budget_share(strategy->budget, RESEEDING_SHARE);
    hasty.effort *= RESEEDING_SHARE;
    hasty.seed = rng_below(&strategy->rng, UINT32_MAX);
    hasty.is_exact = false;
    hasty.progress = NULL;
    const RelaxedAnswer answer = strategy->problem->model->relax(strategy->problem, &hasty);
    RuledPlan plan =
        adopt_seed(strategy->problem, &answer.seeds[!answer.seeds[0].group_of], &strategy->rng);
    for (const Seed *seed = answer.seeds; seed < answer.seeds + LENGTH(answer.seeds); seed++)
        FREE_ALL(seed->group_of, seed->centers);
    strategy->history = (SearchHistory){0};
    search(strategy, RESTART_SHARE * strategy->work, &plan);
    strategy->history = history;
    keep_better_plan(&strategy->best, &plan);
    update_bound(strategy);
}

static void search_turn(void *context, double share)
{
    Strategy *strategy = context;
    const bool restarts = share >= TURN_LIMIT && is_valid_plan(&strategy->best) &&
                          strategy->problem->block_count <= MOST_RESTARTED_BLOCKS;
    double left = share * (strategy->budget->is_exact ? EXACT_SEARCH_PART : 1);
    for (size_t count = restarts ? (size_t)fmin(left * RESTARTS_PART / RESTART_SHARE, 1e6) : 0;
         count > 0 && !is_done(strategy) && !budget_is_spent(strategy->budget); count--) {
        restart(strategy);
        left -= RESTART_SHARE;
    }
    search(strategy, left * strategy->work, &strategy->best);
    update_bound(strategy);
}

static void run_prover(Strategy *strategy, double work, const Budget *budget)
{
    const RuledProver *prover = strategy->problem->model->prover;
    if (!strategy->prover)
        strategy->prover = prover->begin(strategy->problem, &strategy->best, budget);
    strategy->has_prover = strategy->prover && prover->go_on(strategy->prover, work, budget,
                                                             &strategy->best, &strategy->bound);
    update_bound(strategy);
}

// Our own tree is weak where there is no plan to beat, or limits float.
static void run_cbc(Strategy *strategy, double turn)
{
    const double nodes = turn * CBC_NODES;
    const RuledProblem *problem = strategy->problem;
    const Budget share = budget_share(strategy->budget, 0.5);
    if (is_valid_plan(&strategy->best) && !is_out_proven(strategy) &&
        prove_least_out(problem, nodes, &share, &strategy->best))
        strategy->least_out = strategy->best.score.out;
    update_bound(strategy);
    if (!is_cost_proven(strategy) && (!strategy->has_prover || !is_valid_plan(&strategy->best) ||
                                      problem->is_floating || turn >= LATE_CBC_TURN))
        prove_cost(problem, nodes, &share, &strategy->best, &strategy->bound);
    update_bound(strategy);
}

static void proof_turn(void *context, double share)
{
    Strategy *strategy = context;
    const bool is_exact = strategy->budget->is_exact;
    const double cost = strategy->best.score.cost;
    const bool is_hopeless = share >= TURN_LIMIT &&
                             strategy->problem->block_count <= MOST_RESTARTED_BLOCKS &&
                             cost - strategy->bound.value >
                                 HOPELESS_GAP * fabs(cost - strategy->problem->model->baseline);
    const double work = share * strategy->work *
                        (is_exact      ? EXACT_PROOF_PART
                         : is_hopeless ? HOPELESS_PROOF_PART
                                       : PROOF_PART);
    if (strategy->has_prover && !is_cost_proven(strategy))
        run_prover(strategy, work, strategy->budget);
    if (is_exact && can_enumerate(strategy->problem))
        enumerate(strategy, work);
    if (is_exact && !strategy->has_prover && !strategy->is_relaxation_proven && !is_done(strategy))
        relax(strategy, share * EXACT_RELAXATION_PART);
    if (is_exact && share >= FIRST_CBC_TURN && !is_done(strategy) &&
        suits_integer_proof(strategy->problem))
        run_cbc(strategy, share);
}

static bool can_prove(const void *context)
{
    const Strategy *strategy = context;
    return (strategy->has_prover && !is_cost_proven(strategy)) ||
           can_enumerate(strategy->problem) || suits_integer_proof(strategy->problem);
}

static bool still_lacks_plan(const void *context)
{
    const Strategy *strategy = context;
    return (!is_valid_plan(&strategy->best) || leaves_out_too_much(strategy)) &&
           strategy->history.spent < TURN_LIMIT_WITH_NO_PLAN * strategy->work;
}

static void run_strategy(Strategy *strategy, const Seed *start)
{
    strategy->best = adopt_seed(strategy->problem, start, &strategy->rng);
    update_bound(strategy);
    if (can_enumerate(strategy->problem))
        enumerate(strategy, FIRST_ENUMERATION);
    if (start->group_of)
        try_seed(strategy, start);
    if (!is_done(strategy))
        relax(strategy, RELAXATION_SHARE);
    take_turns(&(Turns){.context = strategy,
                        .first_size = FIRST_TURN,
                        .growth = 2,
                        .usual_limit = TURN_LIMIT,
                        .search = search_turn,
                        .prove = proof_turn,
                        .is_done = is_done,
                        .can_prove = can_prove,
                        .is_promising = still_lacks_plan},
               strategy->budget);
    end_prover(strategy);
    if (is_valid_plan(&strategy->best) && strategy->problem->model->break_ties)
        strategy->problem->model->break_ties(strategy->problem, &strategy->best);
    if (is_valid_plan(&strategy->best) && leaves_out_too_much(strategy))
        strategy->bound =
            (Bound){.value = NAN, .root = NAN, .is_exhausted = strategy->least_out > 0};
}

RuledAnswer solve_with_rules(const Rules *rules, const RuledModel *model, const Seed *start,
                             const Budget *budget)
{
    RuledProblem problem = contract_rules(rules, model);
    RuledAnswer answer = {.bound = NO_BOUND};
    answer.bound.is_exhausted = find_clash(&problem, &answer.clash);
    if (!answer.bound.is_exhausted) {
        Strategy strategy = {.problem = &problem,
                             .budget = budget,
                             .rng = rng_seeded(budget->seed),
                             .work = ruled_work(&problem, budget),
                             .least_out = weighs_what_is_out(rules)
                                              ? worth_beyond(least_out(&problem), rules->out_share)
                                              : 0,
                             .relaxed_bound = NAN,
                             .bounded_out = NAN};
        run_strategy(&strategy, start);
        answer = (RuledAnswer){.group_of = groups_of_rows(&problem, &strategy.best),
                               .centers = CLONE(strategy.best.centers, problem.k),
                               .is_valid =
                                   is_valid_plan(&strategy.best) && !leaves_out_too_much(&strategy),
                               .cost = strategy.best.score.cost,
                               .bound = strategy.bound,
                               .may_leave_out_less = !is_out_proven(&strategy)};
        ruled_plan_free(&strategy.best);
    }
    ruled_problem_free(&problem);
    return answer;
}

void ruled_answer_free(RuledAnswer *answer)
{
    FREE_ALL(answer->group_of, answer->centers);
    clash_free(&answer->clash);
}

bool formulate_with_rules(const Rules *rules, const RuledModel *model, Model *program, Clash *clash)
{
    RuledProblem problem = contract_rules(rules, model);
    const bool is_possible = !find_clash(&problem, clash);
    if (is_possible)
        write_ruled_program(&problem, program);
    if (is_possible && rules->leaving == OUT_UP_TO_SHARE)
        limit_what_is_out(&problem, rules->out_share, program);
    ruled_problem_free(&problem);
    return is_possible;
}
