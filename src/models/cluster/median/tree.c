#include "tree.h"

#include "diving.h"
#include "fixing.h"
#include "models/cluster/solve.h"
#include "scale.h"
#include "site_search.h"

#include <math.h>

enum { ROOT_PATIENCE = 10, MOST_ROOT_STEPS = 3000, FEWEST_DIVE_STEPS = 10, MOST_DIVE_STEPS = 150 };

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

    for (size_t option = 0; option < node->hub_count * ascent->lagrangian.network->kinds.count;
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
    const int64_t *demands = ascent->lagrangian.network->instance->demands;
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
static bool branch(Plunge *plunge, const Ascent *ascent, Node *node)
{
    const Network *network = ascent->lagrangian.network;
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
    postpone(plunge, branch_of(network, other));
    return true;
}

static void follow(Plunge *plunge, Ascent *ascent, Node *node)
{
    const Network *network = ascent->lagrangian.network;

    while (tidy_node(network, node, ascent->shares)) {
        const double gap = ascent->cutoff - node->bound;
        const bool is_decided = node->arc_count == 0 &&
                                !memchr(node->states, FREE, node->hub_count * network->kinds.count);
        if (ascent->lagrangian.work < plunge->most_work)
            raise_node_bound(ascent, node, NODE_STEPS, NODE_PATIENCE);
        if (node->bound >= ascent->cutoff)
            return;
        if (ascent->lagrangian.work >= plunge->most_work || budget_is_spent(ascent->budget)) {
            postpone(plunge, branch_of(network, copy_node(network, node)));
            return;
        }
        if (network->demand > 0 && !node->is_searched &&
            !memchr(node->states, FREE, node->hub_count)) {
            node->is_searched = true;
            search_open_sites(ascent, node);
            postpone(plunge, branch_of(network, copy_node(network, node)));
            return;
        }
        const bool has_opened = apply_bound(&ascent->lagrangian, node, ascent->cutoff);
        if (is_decided || !tidy_node(network, node, ascent->shares))
            return;
        if (!has_opened && ascent->cutoff - node->bound > PROMISING * gap)
            branch(plunge, ascent, node);
    }
}

static void plunge_into(void *context, Plunge *plunge, size_t worker)
{
    Proof *proof = context;
    Ascent *ascent = &proof->ascents[worker];
    if (!ascent->budget)
        *ascent = new_dual_ascent(&proof->network, 1, proof->budget);
    ascent->cutoff = plunge->cutoff;
    ascent->lagrangian.work = 0;
    follow(plunge, ascent, plunge->node);
    plunge->work = ascent->lagrangian.work;
    plunge->found = ascent->found.group_of ? CLONE(&ascent->found, 1) : NULL;
    ascent->found = (Plan){0};
}

static double collect(void *context, void *found)
{
    Proof *proof = context;
    if (found)
        accept_plan(proof->network.instance, proof->best, found);
    free(found);
    show_progress_of(proof->budget, proof->best->objective, proof->bound.value);
    return cutoff_below(proof->network.instance, proof->network.scale, proof->best->objective);
}

static void note_bound(Proof *proof, double scaled)
{
    const Network *network = &proof->network;
    add_scaled_bound(&proof->bound, network->instance, network->scale, scaled,
                     collect(proof, NULL));
}

void begin_median_proof(Proof *proof, const Instance *instance, Plan *best, double most_arcs,
                        const WarmStart *warm_start, const Budget *budget)
{
    *proof = (Proof){
        .budget = budget,
        .best = best,
        .tree = {
            .context = proof, .plunge = plunge_into, .collect = collect, .free_node = free_node}};
    proof->root = lay_network(&proof->network, instance, best, most_arcs, warm_start, budget);
}

static Ascent root_ascent(const Network *network, const Plan *best, const Budget *budget)
{
    Ascent ascent = new_dual_ascent(network, budget->threads, budget);
    ascent.volume.ceilings = network->horizons;
    ascent.cutoff = cutoff_below(network->instance, network->scale, best->objective);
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
    proof->bound.root = fmax(proof->bound.root, proof->root->bound / proof->network.scale);
    note_bound(proof, proof->root->bound);
    dual_ascent_free(&ascent);
}

Plan suggest_plan(const Proof *proof, double work, Rng *rng, const Budget *budget, Plan *best)
{
    const double steps =
        proof->root ? root_steps(proof, work) / (2 + 4 * ilogb((double)proof->network.instance->k))
                    : 0;
    if (steps < FEWEST_DIVE_STEPS)
        return (Plan){0};
    Ascent ascent = root_ascent(&proof->network, best, budget);
    const Plan plan =
        dive_for_centers(&ascent, proof->root, (size_t)fmin(steps, MOST_DIVE_STEPS), rng);
    keep_better(best, &ascent.found);
    dual_ascent_free(&ascent);
    return plan;
}

// A row whose dual is under its horizon would lose the difference on any arc beyond it.
static void plant_root(Proof *proof)
{
    const Network *network = &proof->network;
    Node *root = proof->root;
    Lagrangian lagrangian = new_lagrangian(network, proof->budget->threads);
    const double bound = solve_lagrangian(&lagrangian, root, root->duals);
    proof->outside = INFINITY;
    for (size_t row = 0; row < network->instance->rows; row++)
        proof->outside = fmin(proof->outside, bound + network->horizons[row] - root->duals[row]);
    apply_bound(&lagrangian, root, collect(proof, NULL));
    lagrangian_free(&lagrangian);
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

bool is_finished(const Proof *proof)
{
    return proof->best->objective <= proven_objective(&proof->bound) ||
           is_outscaled(proof->network.instance, proof->best, proof->network.scale);
}

void median_proof_free(Proof *proof)
{
    for (size_t worker = 0; worker < PLUNGES; worker++)
        dual_ascent_free(&proof->ascents[worker]);
    tree_free(&proof->tree);
    free_node(proof->root);
    network_free(&proof->network);
}
