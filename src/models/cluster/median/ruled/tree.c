#include "tree.h"

#include "lagrangian.h"
#include "methods/branch_and_bound.h"
#include "methods/volume.h"
#include "models/rules/adoption.h"

// In blocks times centres: for a bound, for a tree by default, and for one with --exact.
enum { LARGEST_BOUND = 12000000, LARGEST_USUAL_TREE = 50000, LARGEST_TREE = 1000000 };
// By default, no more blocks than this get a tree.
enum { MOST_USUAL_BLOCKS = 300 };

// Steps of the volume algorithm, and how many may fail before they shrink.
enum { ROOT_STEPS = 3000, ROOT_PATIENCE = 10, NODE_STEPS = 20, NODE_PATIENCE = 3 };

// A centre with a smaller share of the relaxed plans is not worth a branch. The best has this one.
static const double LEAST_DOUBT = 0.05, BEST_DOUBT = 0.6;
// The proof begins again once the best plan costs less than this share of what it did.
static const double OUTDATED = 0.01;

typedef struct {
    RuledLagrangian lagrangian;
    Volume volume;
    // How often the relaxed plans have had each centre, and each block there, lately. The latest
    // counts `weight`.
    double *center_shares, *block_shares, weight, total_weight;
    uint64_t tree_work;
} Worker;

typedef struct {
    RuledNetwork network;
    RuledNode *root; // until the tree takes it over
    size_t root_steps;
    bool has_tree;
    Tree tree;
    Worker workers[PLUNGES]; // all zeros until they are needed
    RuledPlan *best;
    const Budget *budget;
    double first_cost, cutoff, beyond;
    double allowed; // the tree's work so far, which its plunges may have overdrawn
} Prover;

static Worker *worker_of(Prover *prover, size_t number)
{
    const RuledNetwork *network = &prover->network;
    Worker *worker = &prover->workers[number];
    if (worker->center_shares)
        return worker;
    *worker = (Worker){.lagrangian = new_ruled_lagrangian(network),
                       .volume = new_volume(network->dual_count, network->step_scales),
                       .center_shares = NEW(double, network->centers),
                       .block_shares =
                           NEW(double, prover->has_tree ? network->centers * network->blocks : 0)};
    worker->volume.ceilings = network->ceilings;
    return worker;
}

static double cutoff_of(const Prover *prover, const RuledPlan *plan)
{
    return is_valid_plan(plan)
               ? plan->score.cost - 3 * proven_gap(prover->network.problem->model, plan->score.cost)
               : prover->beyond;
}

// A plan that leaves out less may cost more, and the caller then begins again.
static void offer(const Prover *prover, const size_t *center_of, Plunge *plunge)
{
    RuledPlan plan = adopt_centers(prover->network.problem, center_of);
    if (is_valid_plan(&plan) && plan.score.cost < plunge->cutoff &&
        most_out_beside(prover->network.problem, &plan) * (double)prover->network.blocks <=
            prover->network.most_out) {
        plunge->cutoff = cutoff_of(prover, &plan);
        plunge->found = plunge->found ? plunge->found : NEW(RuledPlan, 1);
        ruled_plan_free(plunge->found);
        *(RuledPlan *)plunge->found = plan;
    } else {
        ruled_plan_free(&plan);
    }
    plunge->work += 3000 * (double)prover->network.problem->k;
}

// If the relaxed plan serves each block once, it is a plan.
static void try_relaxed_plan(const Prover *prover, const Worker *worker, Plunge *plunge)
{
    const RuledLagrangian *lagrangian = &worker->lagrangian;
    for (size_t b = 0; b < prover->network.blocks; b++)
        if (worker->volume.subgradient[b] != 0)
            return;
    size_t *center_of = new_nones(prover->network.blocks);
    for (size_t c = 0; c < lagrangian->chosen_count; c++) {
        const CenterValue *valued = &lagrangian->values[lagrangian->chosen[c]];
        for (size_t b = 0; b < valued->block_count; b++)
            center_of[lagrangian->blocks[valued->first_block + b]] = lagrangian->chosen[c];
    }
    offer(prover, center_of, plunge);
    free(center_of);
}

static void note_shares(const Prover *prover, Worker *worker)
{
    const RuledLagrangian *lagrangian = &worker->lagrangian;
    worker->weight /= 1 - RECENCY;
    worker->total_weight += worker->weight;
    for (size_t c = 0; c < lagrangian->chosen_count; c++) {
        const size_t center = lagrangian->chosen[c];
        const CenterValue *valued = &lagrangian->values[center];
        worker->center_shares[center] += worker->weight;
        for (size_t b = 0; b < valued->block_count && prover->has_tree; b++)
            worker->block_shares[center * prover->network.blocks +
                                 lagrangian->blocks[valued->first_block + b]] += worker->weight;
    }
}

static double solve_at(const Prover *prover, Worker *worker, RuledNode *node, const double *duals,
                       Plunge *plunge)
{
    worker->lagrangian.work = 0;
    const double bound =
        solve_ruled_lagrangian(&worker->lagrangian, node, duals, worker->volume.subgradient);
    plunge->work += worker->lagrangian.work;
    if (bound < plunge->cutoff)
        try_relaxed_plan(prover, worker, plunge);
    return bound;
}

// Goes on with the worker's ascent. Returns the steps that it took, or all if it has ended.
static size_t ascend(const Prover *prover, Worker *worker, RuledNode *node, size_t steps,
                     double most_work, Plunge *plunge)
{
    size_t step = 0;
    for (; step < steps && plunge->work < most_work && !budget_is_spent(prover->budget); step++) {
        if (!propose_duals(&worker->volume, plunge->cutoff))
            return steps;
        const double bound = solve_at(prover, worker, node, worker->volume.trial, plunge);
        node->bound = MAX(node->bound, bound);
        note_shares(prover, worker);
        judge_duals(&worker->volume, bound);
    }
    return step;
}

static void begin_ascent(const Prover *prover, Worker *worker, RuledNode *node, size_t patience,
                         Plunge *plunge)
{
    const double bound = solve_at(prover, worker, node, node->duals, plunge);
    node->bound = MAX(node->bound, bound);
    CLEAR(worker->center_shares, prover->network.centers);
    CLEAR(worker->block_shares,
          prover->has_tree ? prover->network.centers * prover->network.blocks : 0);
    worker->weight = 1;
    worker->total_weight = 0;
    note_shares(prover, worker);
    begin_volume(&worker->volume, node->duals, bound, patience);
}

// The undecided centre that is most in doubt; or if none is, one that is nearly always chosen; or
// NONE.
static size_t doubtful_center(const Prover *prover, const Worker *worker, const RuledNode *node)
{
    Ranked best = {INFINITY, NONE};
    for (size_t c = 0; c < prover->network.centers; c++) {
        const double share = worker->center_shares[c] / worker->total_weight;
        if (node->states[c] == UNDECIDED_CENTER && share > LEAST_DOUBT &&
            fabs(share - BEST_DOUBT) < best.key)
            best = (Ranked){fabs(share - BEST_DOUBT), c};
    }
    return best.index;
}

// A cell of a centre and a block that has no owner, or NONE. Large blocks decide more.
static size_t doubtful_cell(const Prover *prover, const Worker *worker, const RuledNode *node)
{
    const RuledNetwork *network = &prover->network;
    Ranked best = {-INFINITY, NONE};
    for (size_t b = 0; b < network->blocks; b++) {
        const Block *block = &network->problem->blocks[b];
        double size = network->step_scales[b];
        for (size_t u = 0; u < block->use_count; u++)
            size += block->uses[u].amount /
                    network->problem->resources[block->uses[u].resource].typical;
        for (size_t cell = b; node->owners[b] == NONE && cell < network->centers * network->blocks;
             cell += network->blocks) {
            const double share = worker->block_shares[cell] / worker->total_weight,
                         doubt = size * share * (1.001 - share);
            best = !node->is_barred[cell] && doubt > best.key ? (Ranked){doubt, cell} : best;
        }
    }
    return best.index;
}

// The node becomes one branch, and the other is left for later. False if all is decided.
static bool branch(const Prover *prover, const Worker *worker, RuledNode *node, Plunge *plunge)
{
    const RuledNetwork *network = &prover->network;
    const size_t center = doubtful_center(prover, worker, node),
                 cell = center == NONE ? doubtful_cell(prover, worker, node) : NONE;
    if (center == NONE && cell == NONE)
        return false;
    RuledNode *other = copy_ruled_node(network, node);
    if (center != NONE) {
        node->states[center] = OPEN_CENTER;
        other->states[center] = SHUT_CENTER;
    } else {
        give_block(network, node, cell % network->blocks, cell / network->blocks);
        other->is_barred[cell] = true;
    }
    postpone(plunge, (Branch){other, other->bound, ruled_node_bytes(network)});
    return true;
}

// False if nothing below the cutoff is left in the node.
static bool bound_node(const Prover *prover, Worker *worker, RuledNode *node, Plunge *plunge)
{
    if (!propagate(&prover->network, node))
        return false;
    begin_ascent(prover, worker, node, NODE_PATIENCE, plunge);
    ascend(prover, worker, node, NODE_STEPS, INFINITY, plunge);
    if (node->bound >= plunge->cutoff ||
        solve_at(prover, worker, node, node->duals, plunge) >= plunge->cutoff)
        return false;
    fix_by_bound(&worker->lagrangian, node, node->duals, plunge->cutoff);
    plunge->work += 10 * (double)(prover->network.centers * prover->network.blocks);
    return propagate(&prover->network, node);
}

static void descend(const Prover *prover, Worker *worker, Plunge *plunge)
{
    RuledNode *node = plunge->node;
    while (bound_node(prover, worker, node, plunge)) {
        if (!branch(prover, worker, node, plunge)) {
            offer(prover, node->owners, plunge);
            return;
        }
        if (plunge->work > plunge->most_work || budget_is_spent(prover->budget)) {
            postpone(plunge, (Branch){copy_ruled_node(&prover->network, node), node->bound,
                                      ruled_node_bytes(&prover->network)});
            return;
        }
    }
}

static void follow(void *context, Plunge *plunge, size_t number)
{
    Worker *worker = worker_of(context, number);
    descend(context, worker, plunge);
    worker->tree_work += (uint64_t)plunge->work;
}

static double collect(void *context, void *found)
{
    Prover *prover = context;
    if (found)
        keep_better_plan(prover->best, found);
    free(found);
    prover->cutoff = MIN(prover->cutoff, cutoff_of(prover, prover->best));
    return prover->cutoff;
}

static void start_prover(Prover *prover, const RuledProblem *problem, const RuledPlan *best,
                         const Budget *budget)
{
    *prover = (Prover){.has_tree = problem->model->centers * problem->block_count <=
                                   (budget->is_exact                            ? LARGEST_TREE
                                    : problem->block_count <= MOST_USUAL_BLOCKS ? LARGEST_USUAL_TREE
                                                                                : 0),
                       .tree = {.context = prover,
                                .plunge = follow,
                                .collect = collect,
                                .free_node = free_ruled_node},
                       .first_cost = best->score.cost,
                       .cutoff = INFINITY};
    prover->root = lay_ruled_network(&prover->network, problem, best);
    prover->beyond = beyond_all_plans(&prover->network);
}

static void stop_prover(Prover *prover)
{
    for (const Worker *worker = prover->workers; worker < prover->workers + PLUNGES; worker++) {
        ruled_lagrangian_free(&worker->lagrangian);
        volume_free(&worker->volume);
        FREE_ALL(worker->center_shares, worker->block_shares);
    }
    tree_free(&prover->tree);
    free_ruled_node(prover->root);
    ruled_network_free(&prover->network);
}

static void *begin(const RuledProblem *problem, const RuledPlan *best, const Budget *budget)
{
    if (problem->model->centers * problem->block_count > LARGEST_BOUND || budget_is_spent(budget))
        return NULL;
    Prover *prover = NEW(Prover, 1);
    start_prover(prover, problem, best, budget);
    return prover;
}

static void end(void *state)
{
    stop_prover(state);
    free(state);
}

// Returns the work that is left.
static double raise_root(Prover *prover, double work, Bound *bound)
{
    Worker *worker = worker_of(prover, 0);
    RuledNode *root = prover->root;
    Plunge plunge = {.cutoff = collect(prover, NULL)};
    if (prover->root_steps == 0) {
        root->bound = propagate(&prover->network, root) ? 0 : INFINITY;
        begin_ascent(prover, worker, root, ROOT_PATIENCE, &plunge);
        prover->root_steps = 1;
    }
    prover->root_steps +=
        ascend(prover, worker, root, ROOT_STEPS - prover->root_steps, work, &plunge);
    add_tree_bound(bound, root->bound, collect(prover, plunge.found));
    if (root->bound < prover->beyond)
        bound->root = fmax(bound->root, root->bound);
    if (prover->root_steps == ROOT_STEPS) {
        open_branch(&prover->tree, (Branch){root, root->bound, ruled_node_bytes(&prover->network)});
        prover->root = NULL;
    }
    return work - plunge.work;
}

static bool go_on(void *state, double work, const Budget *budget, RuledPlan *best, Bound *bound)
{
    Prover *prover = state;
    if (is_valid_plan(best) && best->score.cost < OUTDATED * prover->first_cost) {
        const RuledProblem *problem = prover->network.problem;
        stop_prover(prover);
        start_prover(prover, problem, best, budget);
    }
    prover->best = best;
    prover->budget = budget;
    if (prover->root)
        work = raise_root(prover, work, bound);
    prover->allowed += prover->root ? 0 : work;
    work = prover->allowed;
    for (size_t w = 0; w < PLUNGES; w++)
        work -= (double)prover->workers[w].tree_work;
    if (!prover->root && prover->has_tree && work > 0 && !bound->is_exhausted) {
        const double open = explore(&prover->tree, work, budget);
        add_tree_bound(bound, open, prover->cutoff);
    }
    return prover->root || prover->has_tree;
}

const RuledProver RULED_MEDIAN_PROVER = {begin, go_on, end};
