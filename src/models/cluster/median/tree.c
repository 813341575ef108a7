#include "tree.h"

#include "diving.h"
#include "fixing.h"
#include "scale.h"

#include <math.h>

enum {
    ROOT_PATIENCE = 10,
    MOST_ROOT_STEPS = 3000,
    FEWEST_PLUNGE_STEPS = 10,
    MOST_PLUNGE_STEPS = 150
};

enum { NODE_STEPS = 25, NODE_PATIENCE = 3 };

static const double DOUBTFUL_SHARE = 0.55;
// A node whose gap has shrunk to this share gets more steps before it branches.
static const double PROMISING = 0.7;

static Branch branch_of(const Network *network, Node *node)
{
    return (Branch){node, node->bound, node_bytes(network, node)};
}

// The free option that the relaxed plans are most in doubt about, or NONE.
static size_t doubtful_option(const Ascent *ascent, const Node *node)
{
    Ranked best = {INFINITY, NONE};

    for (size_t option = 0; option < node->hub_count * ascent->market.network->kinds.count;
         option++) {
        const double key = fabs(ascent->shares[option] - DOUBTFUL_SHARE);
        best = node->states[option] == FREE && key < best.key ? (Ranked){key, option} : best;
    }
    return best.index;
}

// All hubs are open. The cheapest arc of the row whose demand is most in doubt; NONE if none is
// left.
static size_t doubtful_arc(const Ascent *ascent, const Node *node, size_t *hub)
{
    const int64_t *demands = ascent->market.network->problem->demands;
    Ranked best = {-1, NONE};
    for (size_t h = 0; h < node->hub_count; h++)
        for (size_t a = node->hubs[h].first_arc; a < node->hubs[h].end_arc; a++) {
            const size_t row = node->arcs[a].index;
            const double key = (ascent->doubts[row] + 0.01) * (double)(demands[row] + 1);
            if (key > best.key ||
                (key == best.key && node->arcs[a].distance < node->arcs[best.index].distance)) {
                best = (Ranked){key, a};
                *hub = h;
            }
        }
    return best.index;
}

// Takes the likelier side, and leaves the other. False if all is decided.
static bool branch(Dive *dive, const Ascent *ascent, Node *node)
{
    const Network *network = ascent->market.network;
    size_t hub = 0;
    const size_t option = doubtful_option(ascent, node),
                 arc = option == NONE ? doubtful_arc(ascent, node, &hub) : NONE;
    if (option == NONE && arc == NONE)
        return false;
    Node *other = copy_node(network, node);
    if (option != NONE) {
        other->states[option] = SHUT;
        open_option(network, node, option);
    } else {
        bar_arc(other, arc);
        take_arc(network, node, hub, arc);
    }
    postpone(dive, branch_of(network, other));
    return true;
}

static void follow(Dive *dive, Ascent *ascent, Node *node)
{
    const Network *network = ascent->market.network;

    while (tidy_node(network, node, ascent->shares)) {
        const double gap = ascent->cutoff - node->bound;
        const bool is_decided = node->arc_count == 0 &&
                                !memchr(node->states, FREE, node->hub_count * network->kinds.count);
        if (ascent->market.work < dive->most_work)
            raise_node_bound(ascent, node, NODE_STEPS, NODE_PATIENCE);
        if (node->bound >= ascent->cutoff)
            return;
        if (ascent->market.work >= dive->most_work || budget_is_spent(ascent->budget)) {
            postpone(dive, branch_of(network, copy_node(network, node)));
            return;
        }
        const bool has_opened = apply_bound(&ascent->market, node, ascent->cutoff);
        if (is_decided || !tidy_node(network, node, ascent->shares))
            return;
        if (!has_opened && ascent->cutoff - node->bound > PROMISING * gap)
            branch(dive, ascent, node);
    }
}

static void dive_into(void *context, Dive *dive, size_t worker)
{
    Proof *proof = context;
    Ascent *ascent = &proof->ascents[worker];
    if (!ascent->budget)
        *ascent = new_dual_ascent(&proof->network, 1, proof->budget);
    ascent->cutoff = dive->cutoff;
    ascent->market.work = 0;
    follow(dive, ascent, dive->node);
    dive->work = ascent->market.work;
    dive->found = ascent->found.group_of ? CLONE(&ascent->found, 1) : NULL;
    ascent->found = (Plan){0};
}

static double collect(void *context, void *found)
{
    Proof *proof = context;
    if (found)
        keep_better(proof->best, found);
    free(found);
    show_progress_of(proof->budget, proof->best->objective, proof->bound);
    return cutoff_below(proof->network.problem, proof->network.scale, proof->best->objective);
}

static void note_bound(Proof *proof, double scaled)
{
    const Network *network = &proof->network;
    proof->bound = fmax(proof->bound, unscaled_bound(network->problem, network->scale,
                                                     fmin(scaled, collect(proof, NULL))));
}

void begin_median_proof(Proof *proof, const Problem *problem, Plan *best, double most_arcs,
                        const Headstart *headstart, const Budget *budget)
{
    *proof = (Proof){
        .budget = budget,
        .best = best,
        .tree = {.context = proof, .dive = dive_into, .collect = collect, .free_node = free_node}};
    proof->root = lay_network(&proof->network, problem, best, most_arcs, headstart, budget);
}

static Ascent root_ascent(const Network *network, const Plan *best, const Budget *budget)
{
    Ascent ascent = new_dual_ascent(network, budget->threads, budget);
    ascent.volume.ceilings = network->horizons;
    ascent.cutoff = cutoff_below(network->problem, network->scale, best->objective);
    return ascent;
}

static double root_steps(const Proof *proof, double work)
{
    return work / (double)(proof->network.kinds.count *
                           (proof->root->arc_count + 100 * proof->root->hub_count));
}

void raise_bound(Proof *proof, double work)
{
    if (!proof->root || budget_is_spent(proof->budget))
        return;
    Ascent ascent = root_ascent(&proof->network, proof->best, proof->budget);
    const double steps = root_steps(proof, work);
    raise_node_bound(&ascent, proof->root, (size_t)fmin(steps, MOST_ROOT_STEPS),
                     (size_t)CLAMP(steps / 40, 2, ROOT_PATIENCE));
    keep_better(proof->best, &ascent.found);
    note_bound(proof, proof->root->bound);
    dual_ascent_free(&ascent);
}

Plan suggest_plan(const Proof *proof, double work, Rng *rng, const Budget *budget, Plan *best)
{
    const double steps =
        proof->root ? root_steps(proof, work) / (2 + 4 * ilogb((double)proof->network.problem->k))
                    : 0;
    if (steps < FEWEST_PLUNGE_STEPS)
        return (Plan){0};
    Ascent ascent = root_ascent(&proof->network, best, budget);
    const Plan plan =
        dive_for_centers(&ascent, proof->root, (size_t)fmin(steps, MOST_PLUNGE_STEPS), rng);
    keep_better(best, &ascent.found);
    dual_ascent_free(&ascent);
    return plan;
}

// A row that pays less than its horizon would lose the difference on any arc beyond it.
static void plant_root(Proof *proof)
{
    const Network *network = &proof->network;
    Node *root = proof->root;
    Market market = new_lagrangian(network, proof->budget->threads);
    const double bound = solve_lagrangian(&market, root, root->prices);
    proof->outside = INFINITY;
    for (size_t row = 0; row < network->problem->rows; row++)
        proof->outside = fmin(proof->outside, bound + network->horizons[row] - root->prices[row]);
    apply_bound(&market, root, collect(proof, NULL));
    lagrangian_free(&market);
    open_branch(&proof->tree, branch_of(network, root));
    proof->root = NULL;
}

bool can_branch(const Proof *proof)
{
    return !proof->network.kinds.is_relaxed && (proof->root || proof->tree.open.count > 0);
}

void branch_and_bound(Proof *proof, double work)
{
    if (!can_branch(proof) || budget_is_spent(proof->budget))
        return;
    if (proof->root)
        plant_root(proof);
    note_bound(proof, fmin(explore(&proof->tree, work, proof->budget), proof->outside));
}

double proven_objective(const Proof *proof)
{
    return proof->bound * (1 + OPTIMAL_GAP / 2);
}

void median_proof_free(Proof *proof)
{
    for (size_t worker = 0; worker < DIVES; worker++)
        dual_ascent_free(&proof->ascents[worker]);
    tree_free(&proof->tree);
    free_node(proof->root);
    network_free(&proof->network);
}
