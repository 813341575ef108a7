#include "base/memory.h"
#include "certificate.h"
#include "methods/branch_and_bound.h"
#include "models/partition/proof/engine.h"
#include "separation.h"

#include <math.h>

enum { MOST_ROWS = 600, MOST_K = 16 };
// A round is so many steps, and more while the estimate is above the cutoff but the bound is not.
enum { STEPS = 40, MOST_ROUNDS = 300, MOST_OVERDUE = 8 };

// Branching is better once a window of rounds closes less than this share of the gap.
static const double USEFUL_RISE = 0.1;
static const double NOISE = 0.003;

typedef struct {
    const ScaledInstance *scaled;
    const Budget *budget;
    Tree tree;
} SdpProof;

static void free_sdp_node(void *sdp_node)
{
    SdpNode *node = sdp_node;
    decisions_free(&node->decisions);
    FREE_ALL(node->vectors, node->pair_duals, node->size_duals);
    pool_free(&node->facets);
    free(node);
}

static Branch copy_of(const SdpNode *node, size_t rows)
{
    const size_t cells = rows * stride_for(rows);
    SdpNode *copy = CLONE(node, 1);
    copy->decisions = copy_decisions(&node->decisions, rows);
    copy->vectors = CLONE(node->vectors, rows * RANK);
    copy->pair_duals = CLONE(node->pair_duals, cells);
    copy->size_duals = CLONE(node->size_duals, rows + 1);
    copy->facets = copy_pool(&node->facets);
    return (Branch){copy, copy->bound,
                    sizeof(double) * (cells + rows * RANK) + pool_bytes(&copy->facets)};
}

static double *weights_of(const AugmentedLagrangian *lagrangian)
{
    double *weights = NEW(double, lagrangian->scaled->rows);
    for (size_t row = 0; row < lagrangian->scaled->rows; row++)
        weights[lagrangian->node->decisions.leaders[row]]++;
    return weights;
}

// Vectors that lie in too few dimensions would stay there. A longer one turns more slowly, as suits
// a leader of many.
static void shake(const AugmentedLagrangian *lagrangian, double noise, Rng *rng)
{
    double *weights = weights_of(lagrangian);
    for (size_t row = 0; row < lagrangian->scaled->rows; row++)
        for (size_t r = row * RANK; r < (row + 1) * RANK; r++)
            lagrangian->node->vectors[r] =
                sqrt(weights[row]) * (lagrangian->units[r] + noise * (rng_unit(rng) - 0.5));
    free(weights);
}

static bool has_stalled(SdpNode *node, double estimate, double cutoff)
{
    const double rise = estimate - node->estimates[node->rounds % WINDOW];
    node->estimates[node->rounds++ % WINDOW] = estimate;
    return node->rounds > MOST_ROUNDS ||
           (node->rounds > WINDOW && fabs(rise) < USEFUL_RISE * (cutoff - estimate));
}

// Returns whether it has got as far as it will.
static bool tighten(AugmentedLagrangian *lagrangian, double cutoff, double most_work,
                    const Budget *budget)
{
    SdpNode *node = lagrangian->node;
    Rng rng = rng_seeded(node->rounds);
    while (node->bound < cutoff) {
        const double estimate =
            augmented_lagrangian_step(lagrangian, (size_t)STEPS << MIN(node->overdue, 3), budget);
        node->overdue = estimate >= cutoff ? node->overdue + 1 : 0;
        const bool is_stalled = has_stalled(node, estimate, cutoff) || node->overdue > MOST_OVERDUE;
        const bool stops = is_stalled || lagrangian->work > most_work || budget_is_spent(budget);
        if (stops || node->overdue || node->depth == 0)
            node->bound = certify(lagrangian, node->bound, cutoff);
        if (!node->overdue && !is_stalled && !budget_is_spent(budget))
            renew_facets(lagrangian, &rng);
        shake(lagrangian, node->overdue ? 0 : NOISE, &rng);
        if (stops)
            return is_stalled;
    }
    return true;
}

// The same row twice if all leaders are apart, or too large to be joined.
static RowPair doubtful_pair(const AugmentedLagrangian *lagrangian)
{
    const size_t rows = lagrangian->scaled->rows;
    double *weights = weights_of(lagrangian), most = -1;
    RowPair pair = {0, 0};
    for (uint32_t a = 0; a < rows; a++)
        for (uint32_t b = 0; b < a && weights[a] > 0; b++) {
            const double share = CLAMP(lagrangian->shares[a * lagrangian->stride + b], 0, 1);
            const double doubt = share * (1 - share) * weights[a] * weights[b];
            if (doubt > most && weights[b] > 0 &&
                lagrangian->highs[a * lagrangian->stride + b] > 0 &&
                weights[a] + weights[b] <= (double)lagrangian->scaled->most) {
                pair = weights[a] < weights[b] ? (RowPair){a, b} : (RowPair){b, a};
                most = doubt;
            }
        }
    free(weights);

    return pair;
}

// At a leaf the leaders are the groups. Elsewhere a row follows the first with which it shares
// most.
static size_t *round_shares(const AugmentedLagrangian *lagrangian, bool is_leaf)
{
    const size_t rows = lagrangian->scaled->rows;
    const uint32_t *leaders = lagrangian->node->decisions.leaders;
    size_t *group_of = NEW(size_t, rows), count = 0;
    for (size_t row = 0; row < rows; row++) {
        size_t first = 0;
        while (leaders[first] != leaders[row] &&
               (is_leaf || lagrangian->shares[row * lagrangian->stride + first] < 0.5))
            first++;
        group_of[row] = first < row ? group_of[first] : count++;
    }
    return group_of;
}

static void branch(const AugmentedLagrangian *lagrangian, Plunge *plunge)
{
    const size_t rows = lagrangian->scaled->rows;
    const RowPair pair = doubtful_pair(lagrangian);
    plunge->found = round_shares(lagrangian, pair.first == pair.second);
    if (pair.first == pair.second)
        return;
    lagrangian->node->depth++;
    lagrangian->node->rounds = lagrangian->node->overdue = 0;
    const Branch together = copy_of(lagrangian->node, rows),
                 apart = copy_of(lagrangian->node, rows);
    join_leaders(&((SdpNode *)together.node)->decisions, rows, pair);
    part_leaders(&((SdpNode *)apart.node)->decisions, pair);
    postpone(plunge, together);
    postpone(plunge, apart);
}

static void work_on_node(void *context, Plunge *plunge, size_t worker)
{
    (void)worker;
    const SdpProof *proof = context;
    SdpNode *node = plunge->node;
    AugmentedLagrangian lagrangian = new_augmented_lagrangian(proof->scaled, node);
    const bool is_tight = tighten(&lagrangian, plunge->cutoff,
                                  plunge->most_work * (node->depth ? 4 : PLUNGES), proof->budget);
    if (node->bound < plunge->cutoff && is_tight)
        branch(&lagrangian, plunge);
    else if (node->bound < plunge->cutoff)
        postpone(plunge, copy_of(node, proof->scaled->rows));
    plunge->work = lagrangian.work;
    augmented_lagrangian_free(&lagrangian);
}

static double collect(void *context, void *found)
{
    const double cutoff = offer_grouping_to_proof(((const SdpProof *)context)->scaled, found);
    free(found);
    return cutoff;
}

static bool suits(const ScaledInstance *scaled)
{
    const Instance *instance = scaled->instance;
    return scaled->rows <= MOST_ROWS && instance->slots == instance->k && instance->k <= MOST_K &&
           scaled->rows >= 4 * instance->k;
}

static void *begin(const ScaledInstance *scaled)
{
    const size_t rows = scaled->rows;
    SdpProof *proof = NEW(SdpProof, 1);
    *proof = (SdpProof){.scaled = scaled,
                        .tree = {.context = proof,
                                 .plunge = work_on_node,
                                 .collect = collect,
                                 .free_node = free_sdp_node}};
    const SdpNode root = {.decisions = no_decisions(rows),
                          .vectors = NEW(double, rows *RANK),
                          .pair_duals = NEW(double, rows *stride_for(rows)),
                          .size_duals = NEW(double, rows + 1),
                          .first_step = (double)rows / 10};
    Rng rng = rng_seeded(0);
    for (size_t r = 0; r < rows * RANK; r++)
        root.vectors[r] = 0.7 * (rng_unit(&rng) - 0.5);
    open_branch(&proof->tree, (Branch){CLONE(&root, 1), 0, 0});
    return proof;
}

static double go_on(void *state, double work, const Budget *budget)
{
    SdpProof *proof = state;
    proof->budget = budget;
    return explore(&proof->tree, work, budget);
}

static bool has_ended(const void *proof)
{
    return ((const SdpProof *)proof)->tree.open.count == 0;
}

static void end(void *proof)
{
    tree_free(&((SdpProof *)proof)->tree);
    free(proof);
}

const Engine SEMIDEFINITE_BRANCH_AND_CUT = {suits, begin, go_on, NULL, has_ended, end};
