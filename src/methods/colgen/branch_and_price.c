#include "branch_and_price.h"

#include "cuts.h"
#include "master.h"

#include <math.h>

// Cuts go on while a round of them closes this share of the gap.
static const double USEFUL_RISE = 0.03;

static void free_subproblem(void *subproblem)
{
    Subproblem *node = subproblem;
    decisions_free(&node->decisions);
    free(node->kind_limits);
    free(node->duals);
    pool_free(&node->pool);
    pool_free(&node->cuts);
    free(node);
}

// With no groups yet.
static Subproblem *child_of(const Partitioning *problem, const Subproblem *node)
{
    const Subproblem child = {.decisions = copy_decisions(&node->decisions, problem->rows),
                              .kind_limits = CLONE(node->kind_limits, problem->kinds),
                              .cuts = copy_pool(&node->cuts),
                              .duals = CLONE(node->duals, problem->rows + node->cuts.count),
                              .bound = node->bound,
                              .pricing_work = node->pricing_work,
                              .depth = node->depth + 1};
    return CLONE(&child, 1);
}

static Branch branch_of(const Partitioning *problem, Subproblem *node)
{
    return (Branch){node, node->bound,
                    pool_bytes(&node->pool) + pool_bytes(&node->cuts) + 12 * problem->rows};
}

// Of the kinds that have a fee, the one whose count leaves most of it in doubt; or NONE.
static size_t doubtful_kind(const Partitioning *problem, const Subproblem *node,
                            const double *counts)
{
    Ranked best = {0, NONE};
    for (size_t kind = 0; kind < problem->kinds; kind++) {
        const double doubt = is_whole(counts[kind]) ? 0
                                                    : node->kind_limits[kind].fee *
                                                          fabs(counts[kind] - round(counts[kind]));
        best = doubt > best.key ? (Ranked){doubt, kind} : best;
    }
    return best.index;
}

// Two leaders who are together in part, and dear; the same row twice if there are none.
static RowPair doubtful_pair(const Partitioning *problem, const Subproblem *node,
                             const double *shares, double cutoff)
{
    const size_t rows = problem->rows;
    const uint32_t *leaders = node->decisions.leaders;
    double *together = shared_parts(&node->pool, shares, rows), *worths = NEW(double, rows),
           most = 0;
    for (size_t row = 0; row < rows; row++)
        worths[leaders[row]] += fabs(node->duals[row]) / cutoff + 1e-100;
    RowPair pair = {0, 0};
    for (uint32_t a = 0; a < rows; a++)
        for (uint32_t b = 0; b < a; b++) {
            const double share = together[a * rows + b];
            const double doubt =
                is_whole(share) ? 0 : MIN(share, 1 - share) * worths[a] * worths[b];
            pair = doubt > most ? (RowPair){a, b} : pair;
            most = MAX(most, doubt);
        }
    free(together);
    free(worths);
    return pair;
}

// Cuts that have no dual make way. False if branching promises more.
static bool add_cuts(const Partitioning *problem, Subproblem *node, const Relaxation *relaxation,
                     Plunge *plunge)
{
    const double objective = relaxation->objective;
    if (!problem->largest ||
        objective - node->before_cuts < USEFUL_RISE * (plunge->cutoff - objective))
        return false;
    Pool cuts = {0};
    plunge->work +=
        find_cuts(&node->pool, relaxation->shares, problem->rows, problem->largest, &cuts);
    if (cuts.count == 0)
        return false;
    double *duals = NEW(double, problem->rows + cuts.count + node->cuts.count);
    COPY(duals, node->duals, problem->rows);
    for (size_t c = 0; c < node->cuts.count; c++)
        if (node->duals[problem->rows + c] < 0) {
            duals[problem->rows + cuts.count] = node->duals[problem->rows + c];
            add_candidate(&cuts, candidate_at(&node->cuts, c));
        }
    free(node->duals);
    pool_free(&node->cuts);
    node->duals = duals;
    node->cuts = cuts;
    node->before_cuts = objective;
    return true;
}

// False if the relaxation leaves nothing to decide.
static bool branch(const Partitioning *problem, const Subproblem *node,
                   const Relaxation *relaxation, Plunge *plunge)
{
    const size_t kind = doubtful_kind(problem, node, relaxation->counts);
    const RowPair pair = kind == NONE
                             ? doubtful_pair(problem, node, relaxation->shares, plunge->cutoff)
                             : (RowPair){0, 0};
    if (kind == NONE && pair.first == pair.second)
        return false;
    Subproblem *fewer = child_of(problem, node), *more = child_of(problem, node);
    if (kind == NONE) {
        join_leaders(&fewer->decisions, problem->rows, pair);
        part_leaders(&more->decisions, pair);
    } else {
        fewer->kind_limits[kind].most = (size_t)relaxation->counts[kind];
        more->kind_limits[kind].least = fewer->kind_limits[kind].most + 1;
    }
    for (size_t g = 0; g < node->pool.count; g++) {
        const Candidate group = candidate_at(&node->pool, g);
        size_t members = 0;
        for (size_t r = 0; r < group.count && kind == NONE; r++)
            members += group.rows[r] == pair.first || group.rows[r] == pair.second;
        if (members != 1)
            add_candidate(&fewer->pool, group);
        if (members != 2)
            add_candidate(&more->pool, group);
    }
    postpone(plunge, branch_of(problem, fewer));
    postpone(plunge, branch_of(problem, more));
    return true;
}

// Groups that have a share are the same or disjoint. One may have shares in several kinds.
static size_t *grouping_of(const Partitioning *problem, const Pool *pool, const double *shares)
{
    size_t *group_of = NEW(size_t, problem->rows), count = 0;
    memset(group_of, 0xff, problem->rows * sizeof *group_of);
    for (size_t g = 0; g < pool->count; g++) {
        const Candidate group = candidate_at(pool, g);
        if (shares[g] < 1e-4 || group_of[*group.rows] != NONE)
            continue;
        for (size_t r = 0; r < group.count; r++)
            group_of[group.rows[r]] = count;
        count++;
    }
    return group_of;
}

// Takes over all that the node has.
static void try_later(const Partitioning *problem, Subproblem *node, Plunge *plunge)
{
    postpone(plunge, branch_of(problem, CLONE(node, 1)));
    *node = (Subproblem){0};
}

// The root is alone in the tree, and so has all of its work and threads.
static void work_on_node(void *context, Plunge *plunge, size_t worker)
{
    (void)worker;
    Prover *prover = context;
    Subproblem *node = plunge->node;
    Budget budget = *prover->budget;
    budget.threads = node->depth ? 1 : budget.threads;
    const double shares = node->depth == 0 ? PLUNGES : budget.is_exact ? 8 : 2;
    const Relaxation relaxation =
        relax(&prover->problem, node, plunge->cutoff, shares * plunge->most_work, &budget);
    plunge->work = relaxation.work;
    if (node->depth == 0)
        prover->root_bound = node->bound;
    if (relaxation.verdict == UNFINISHED ||
        (relaxation.verdict == RELAXED && add_cuts(&prover->problem, node, &relaxation, plunge))) {
        try_later(&prover->problem, node, plunge);
    } else if (relaxation.verdict == STUCK) {
        plunge->unsettled = node->bound;
    } else if (relaxation.verdict == RELAXED &&
               !branch(&prover->problem, node, &relaxation, plunge)) {
        plunge->found = grouping_of(&prover->problem, &node->pool, relaxation.shares);
        // Pricing was only as precise as the old cutoff needed.
        const bool is_new = plunge->cutoff != node->solved_under;
        node->solved_under = plunge->cutoff;
        if (is_new)
            try_later(&prover->problem, node, plunge);
        else
            plunge->unsettled = node->bound;
    }
    free(relaxation.shares);
    free(relaxation.counts);
}

static double collect(void *context, void *found)
{
    const Partitioning *problem = &((const Prover *)context)->problem;
    const double cutoff = problem->adopt(problem->context, found);
    free(found);
    return cutoff;
}

Prover *new_prover(const Partitioning *problem, Pool groups, const double *duals, double bound)
{
    Prover *prover = NEW(Prover, 1);
    *prover = (Prover){.problem = *problem,
                       .root_bound = -INFINITY,
                       .tree = {.context = prover,
                                .plunge = work_on_node,
                                .collect = collect,
                                .free_node = free_subproblem}};
    Subproblem *root = NEW(Subproblem, 1);
    *root = (Subproblem){.decisions = no_decisions(problem->rows),
                         .kind_limits = CLONE(problem->kind_limits, problem->kinds),
                         .pool = groups,
                         .duals = CLONE(duals, problem->rows),
                         .bound = bound};
    open_branch(&prover->tree, branch_of(problem, root));
    return prover;
}

double prove(Prover *prover, double work, const Budget *budget)
{
    prover->budget = budget;
    return explore(&prover->tree, work, budget);
}

void prover_free(Prover *prover)
{
    if (prover)
        tree_free(&prover->tree);
    free(prover);
}
